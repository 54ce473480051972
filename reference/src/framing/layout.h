/* Where the header CRCs stand and what they cover: 18234-2 7.3.3 and 7.5.3. */
#ifndef TPEGI_FRAMING_LAYOUT_H
#define TPEGI_FRAMING_LAYOUT_H

enum {
    CRC_SIZE = 2,
    FRAME_CRC_AT = 4,
    FRAME_CRC_COVERS = 11, /* bytes of the service frame */
    COMPONENT_CRC_AT = 3,
    COMPONENT_CRC_COVERS = 13 /* bytes of the component data */
};

#endif
