// Verifies a model that is given as text.

#ifndef CREOL_TEST_ENGINE_RUN_H
#define CREOL_TEST_ENGINE_RUN_H

#include "creol/CTA/Check.h"
#include "creol/CTA/Parse.h"
#include "creol/Engine/Verify.h"

#include "llvm/Support/raw_ostream.h"

/// With no goals, it asks all queries. Throws if the model is refused.
inline creol::engine::Outcome
verifyText(const std::string &Text, const creol::engine::Options &Opts = {},
           std::vector<creol::engine::Goal> Goals = {}) {
  creol::Diagnostics Diags(llvm::errs());
  creol::cta::Model M =
      creol::cta::parseModel(Diags.addFile("test.cta", Text), Diags).value();
  if (!creol::cta::checkModel(M, Diags))
    throw std::invalid_argument("the model has errors");
  if (Goals.empty())
    for (unsigned I = 0; I != M.Queries.size(); ++I)
      Goals.push_back({I});
  return creol::engine::verify(M, Goals, Opts, Diags).value();
}

#endif // CREOL_TEST_ENGINE_RUN_H
