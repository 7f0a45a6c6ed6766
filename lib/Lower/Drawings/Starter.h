// The file that a user opens in UPPAAL to draw an interface.

#ifndef CREOL_LIB_LOWER_DRAWINGS_STARTER_H
#define CREOL_LIB_LOWER_DRAWINGS_STARTER_H

#include "Emit/NetworkBuilder.h"

namespace creol::lower {

/// The system is a class alone, which implements the interface or holds it.
void emitStarter(NetworkBuilder &B, const ast::Interface &I);

} // namespace creol::lower

#endif // CREOL_LIB_LOWER_DRAWINGS_STARTER_H
