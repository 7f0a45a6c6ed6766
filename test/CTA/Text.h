// Turns text into models and back, for the unit tests.

#ifndef CREOL_TEST_CTA_TEXT_H
#define CREOL_TEST_CTA_TEXT_H

#include "creol/CTA/Parse.h"
#include "creol/CTA/Print.h"

#include "llvm/Support/raw_ostream.h"

namespace creol::cta {

inline Model parsed(std::string Text) {
  Diagnostics Diags(llvm::errs());
  return parseModel(Diags.addFile("test", std::move(Text)), Diags).value();
}

inline std::string printed(const Model &M) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printModel(M, OS);
  return Text;
}

} // namespace creol::cta

#endif // CREOL_TEST_CTA_TEXT_H
