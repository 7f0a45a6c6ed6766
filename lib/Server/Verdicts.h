// Puts the answers of a check at their places in the source.

#ifndef CREOL_LIB_SERVER_VERDICTS_H
#define CREOL_LIB_SERVER_VERDICTS_H

#include "Features.h"
#include "creol/Analysis/Check.h"

namespace creol::server {

/// What is shown at the name of a class, an object or a method.
struct Figure {
  SourceRange Name;
  /// One line, for a code lens.
  std::string Title;
  /// What the answer rests on, or why there is none.
  std::vector<std::string> Remarks;
};

struct Verdicts {
  /// As the editor gets them, without what the snapshot has reported.
  llvm::json::Array Problems;
  std::vector<Figure> Figures;
};

/// Checks the file, and returns the verdicts in a form that can leave the
/// process.
llvm::json::Value checkFile(const Snapshot &S, const analysis::Request &Asked,
                            const Capabilities &Editor);
/// Takes that form back, or says why the check has failed.
Verdicts readVerdicts(const Snapshot &S,
                      llvm::Expected<llvm::json::Value> Answer,
                      const Capabilities &Editor);

} // namespace creol::server

#endif // CREOL_LIB_SERVER_VERDICTS_H
