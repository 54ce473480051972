/* What the decoder needs of the service tables beyond their public interface. */
#ifndef TPEGI_SERVICES_H
#define TPEGI_SERVICES_H

#include <tpeg/stream.h>

void tpeg__services_forget(tpeg_services *services);

#endif
