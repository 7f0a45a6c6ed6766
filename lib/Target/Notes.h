// Carries in comments what UPPAAL's files have no field for: the source file,
// origins, the names of queries and premises. A note is one line in brackets,
// such as `[from: await, line 12, column 3]`.

#ifndef CREOL_LIB_TARGET_NOTES_H
#define CREOL_LIB_TARGET_NOTES_H

#include "creol/CTA/Model.h"

namespace creol::uppaal {

/// Each gives a comment with notes at its end; it may be empty.
std::string commentOn(const cta::Model &M);
std::string commentOn(const cta::Template &T);
std::string commentOn(const cta::Origin &From);
std::string commentOn(const cta::Query &Q);

/// Each undoes commentOn.
void readComment(cta::Model &M, llvm::StringRef Comment);
void readComment(cta::Template &T, llvm::StringRef Comment);
void readComment(cta::Origin &From, llvm::StringRef Comment);
void readComment(cta::Query &Q, llvm::StringRef Comment);

/// The `//` lines that open Text, if no declaration follows them directly.
std::string openingComment(llvm::StringRef Text);

} // namespace creol::uppaal

#endif // CREOL_LIB_TARGET_NOTES_H
