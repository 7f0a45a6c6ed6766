#include "NamedFiles.h"

#include "Support/Output.h"
#include "creol/AST/Schedulers.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/Path.h"

using namespace creol;
using llvm::StringRef;

std::string ast::besideSource(const Program &P, StringRef Path,
                              const Diagnostics &Files) {
  if (llvm::sys::path::is_absolute(Path))
    return Path.str();
  llvm::SmallString<128> Full =
      llvm::sys::path::parent_path(Files.fileName(P.Source));
  llvm::sys::path::append(Full, Path);
  return Full.str().str();
}

static bool isFile(StringRef Scheduler) {
  return !Scheduler.empty() &&
         !llvm::is_contained(ast::BuiltInSchedulers, Scheduler);
}

bool ast::admitNamedFiles(const Program &P, Diagnostics &Diags) {
  auto Admit = [&](StringRef Path, SourceLoc Loc) {
    return admitInput(besideSource(P, Path, Diags), Diags, Loc);
  };
  return llvm::all_of(P.Interfaces,
                      [&](const Interface &I) {
                        return !I.Drawn || Admit(I.Drawn->File, I.Drawn->Loc);
                      }) &&
         llvm::all_of(P.Objects, [&](const Object &O) {
           return !isFile(O.Scheduler) || Admit(O.Scheduler, O.Loc);
         });
}

bool ast::admitScheduler(StringRef Name, Diagnostics &Diags) {
  return !isFile(Name) || admitInput(Name, Diags, {});
}
