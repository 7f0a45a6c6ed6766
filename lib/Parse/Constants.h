// Works out the constants of `@const`, in whatever order they are declared.

#ifndef CREOL_LIB_PARSE_CONSTANTS_H
#define CREOL_LIB_PARSE_CONSTANTS_H

#include "Annotation.h"
#include "creol/Parse/Parse.h"

#include "llvm/ADT/StringMap.h"

namespace creol::parse {

class Constants {
public:
  /// Also fills P's list of constants.
  Constants(llvm::ArrayRef<Annotation> All, const ParseOptions &Options,
            ast::Program &P, Diagnostics &Diags);

  bool isDeclared(llvm::StringRef Name) const { return Table.count(Name); }
  /// The value of an integer expression; none after an error.
  std::optional<int64_t> valueOf(ast::ExprId Id);

private:
  enum class Progress { Waiting, Started, Done };
  struct Entry {
    const Annotation *Declaration = nullptr;
    Progress State = Progress::Waiting;
    std::optional<int64_t> Value;
  };

  void resolve(Entry &Root);
  std::vector<const ast::Expr *> namesIn(ast::ExprId Root) const;
  std::optional<int64_t> lookUp(const ast::Expr &Name);

  const ast::Program &P;
  Diagnostics &Diags;
  llvm::StringMap<Entry> Table;
};

} // namespace creol::parse

#endif // CREOL_LIB_PARSE_CONSTANTS_H
