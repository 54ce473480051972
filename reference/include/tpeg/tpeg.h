/* libtpeg: the reference decoder and encoder. This header includes all the others. */
#ifndef TPEG_TPEG_H
#define TPEG_TPEG_H

#include "codec.h"
#include "receiver.h"
#include "sample.h"
#include "sni.h"
#include "stream.h"
#include "text.h"
#include "units.h"

#endif
