// Works out the constants of `@const`, in whatever order they are declared.

#include "Constants.h"

#include "creol/AST/Build.h"

using namespace creol;
using namespace creol::ast;
using namespace creol::parse;
using namespace llvm;

Constants::Constants(ArrayRef<Annotation> All, const ParseOptions &Options,
                     Program &Tree, Diagnostics &Diags)
    : P(Tree), Diags(Diags) {
  for (const Annotation &A : All) {
    if (A.Which != Key::Const)
      continue;
    if (Table.try_emplace(A.Name, Entry{&A, Progress::Waiting, {}}).second)
      Tree.Constants.push_back({A.Name, A.Loc, 0});
    else
      Diags.error(A.Loc, "constant '" + A.Name + "' is declared twice");
  }
  for (const auto &[Name, Value] : Options.Defines) {
    if (isDeclared(Name))
      Table[Name] = {nullptr, Progress::Done, Value};
    else
      Diags.error({P.Source},
                  "-D" + Name + ": no '@const' declares '" + Name + "'");
  }
  for (Constant &C : Tree.Constants) {
    resolve(Table[C.Name]);
    C.Value = Table[C.Name].Value.value_or(0);
  }
}

std::vector<const Expr *> Constants::namesIn(ExprId Root) const {
  std::vector<const Expr *> Names;
  for (std::vector<ExprId> Pending = {Root}; !Pending.empty();) {
    const Expr &E = P[Pending.back()];
    Pending.pop_back();
    if (E.Kind == ExprKind::Name)
      Names.push_back(&E);
    Pending.insert(Pending.end(), E.Operands.begin(), E.Operands.end());
  }
  return Names;
}

/// Works out Root after all that it uses. A chain may be long, so this keeps
/// its own stack.
void Constants::resolve(Entry &Root) {
  for (std::vector<Entry *> Pending = {&Root}; !Pending.empty();) {
    Entry &Top = *Pending.back();
    if (Top.State == Progress::Waiting) {
      Top.State = Progress::Started;
      for (const Expr *Name : namesIn(Top.Declaration->Values[0]))
        if (auto Used = Table.find(Name->Text);
            Used != Table.end() && Used->second.State == Progress::Waiting)
          Pending.push_back(&Used->second);
      continue;
    }
    if (Top.State == Progress::Started)
      Top.Value = valueOf(Top.Declaration->Values[0]);
    Top.State = Progress::Done;
    Pending.pop_back();
  }
}

std::optional<int64_t> Constants::lookUp(const Expr &Name) {
  auto Found = Table.find(Name.Text);
  if (Found == Table.end() || !Name.Qualifier.empty()) {
    Diags.error(Name.Loc, "undeclared constant '" + Name.Text +
                              "'; declare it with '@const " + Name.Text +
                              " = ...'");
    return std::nullopt;
  }
  if (Found->second.State != Progress::Done)
    Diags.error(Name.Loc, "constant '" + Name.Text + "' depends on itself");
  return Found->second.Value;
}

std::optional<int64_t> Constants::valueOf(ExprId Id) {
  bool NameFailed = false;
  std::optional<int64_t> Value = evaluate(P, Id, [&](const Expr &Name) {
    std::optional<int64_t> Named = lookUp(Name);
    NameFailed |= !Named;
    return Named;
  });
  const Expr &E = P[Id];
  bool IsOperation = E.Kind == ExprKind::Unary || E.Kind == ExprKind::Binary;
  if (Value && E.Kind != ExprKind::Bool && (!IsOperation || isArithmetic(E.Op)))
    return Value;
  if (!NameFailed)
    Diags.error(E.Loc, "this is no constant integer, or it overflows, divides "
                       "by zero or is nested too deeply");
  return std::nullopt;
}
