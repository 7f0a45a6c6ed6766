// Copies code from a class of the checked program into a flat class.

#include "Copy.h"

#include "Support/Budget.h"
#include "creol/AST/Verify.h"
#include "creol/AST/Walk.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::abstraction;
using namespace creol::ast;
using namespace llvm;

void Copier::enter(const Method &M, StringRef Suffix) {
  LabelSuffix = Suffix.str();
  for (const auto *List : {&M.Inputs, &M.Outputs, &M.Locals})
    for (const Variable &V : *List) {
      Locals[V.Name] = &V;
      if (List != &M.Inputs && !V.Initial)
        OwnLabels.insert(&V);
    }
  forEachStmt(Cx.In, M.Body, [&](const Stmt &S) {
    for (ExprId Target : S.Targets)
      OwnLabels.erase(lookUp(Cx.In[Target]));
  });
}

const Variable *Copier::lookUp(const Expr &Name) const {
  if (const Variable *V = Locals.lookup(Name.Text); V && Name.Qualifier.empty())
    return V;
  return Owner ? Cx.Index.variable(*Owner, Name).Decl : nullptr;
}

std::string Copier::labelToRead(StringRef Label, SourceLoc Loc) {
  Expr Name;
  Name.Text = Label.str();
  if (const Variable *V = lookUp(Name);
      V && !OwnLabels.count(V) && Cx.isNew(Loc)) {
    Cx.Diags.error(Loc,
                   "cannot wait on '" + Label +
                       "': a label belongs to one activation, so it cannot "
                       "be a field, a parameter or assigned");
    Cx.Diags.note(V->Loc, "make it a local that only sends bind");
  }
  return Name.Text + LabelSuffix;
}

/// What messages call an expression: a function, else its first name.
std::string Copier::describe(ExprId Id) const {
  const Expr &E = Cx.In[Id];
  if (E.Kind == ExprKind::New)
    return "new " + E.Text;
  if (E.Kind == ExprKind::Apply && isAlpha(E.Text[0]) && E.Text != "in")
    return E.Text + "(...)";
  if (E.Kind == ExprKind::Binder || (E.Operands.empty() && !E.Text.empty()))
    return E.Text;
  for (ExprId Operand : E.Operands)
    if (contains(Cx.In, Operand, ExprKind::Name))
      return describe(Operand);
  return E.Operands.empty() ? "data" : describe(E.Operands[0]);
}

static bool isThisOrCaller(const Expr &E) {
  return E.Kind == ExprKind::Data && (E.Text == "this" || E.Text == "caller");
}

/// The name under which the function that E applies would be declared.
static StringRef functionOf(const Expr &E) {
  bool IsNamed = (isAlpha(E.Text[0]) || E.Text[0] == '_') && E.Text != "in";
  return IsNamed ? StringRef(E.Text) : "operator";
}

void abstraction::findYieldingFunctions(Context &Cx) {
  StringMap<SmallVector<StringRef>> Users, Mentioning;
  for (const Function &F : Cx.In.Functions)
    if (F.Body)
      forEachExpr(Cx.In, F.Body, [&](const Expr &E) {
        if (isThisOrCaller(E))
          Mentioning[E.Text].push_back(F.Name);
        else if (E.Kind == ExprKind::Apply)
          Users[functionOf(E)].push_back(F.Name);
      });
  for (auto &Each : Mentioning) {
    StringSet<> &Found = Cx.Yielding[Each.getKey().str()];
    for (SmallVector<StringRef> &Pending = Each.second; !Pending.empty();)
      if (StringRef Name = Pending.pop_back_val(); Found.insert(Name).second)
        Pending.append(Users[Name]);
  }
}

ExprId Copier::opaque(ExprId Id) {
  const Expr *Whole = &Cx.In[Id];
  while (Whole->Kind == ExprKind::Cast)
    Whole = &Cx.In[Whole->Operands[0]];
  if (isThisOrCaller(*Whole))
    return Cx.unknown(Whole->Text, Cx.In[Id].Loc);

  std::vector<ExprId> Parts;
  forEachExpr(Cx.In, Id, [&](const Expr &E) {
    if (E.Kind == ExprKind::Data && E.Text == "now" && Cx.isNew(E.Loc))
      Cx.Diags.error(E.Loc, "'now' cannot be analysed: time passes only as "
                            "'@b' and '@w' say, and a program cannot read it");
    // A new object is none of its arguments.
    if (Whole->Kind == ExprKind::New)
      return;
    if (E.Kind == ExprKind::Name)
      Parts.push_back(name(E));
    else if (isThisOrCaller(E))
      Parts.push_back(Cx.unknown(E.Text, E.Loc));
    else if (E.Kind == ExprKind::Apply)
      for (const auto &[Word, Functions] : Cx.Yielding)
        if (Functions.count(functionOf(E)))
          Parts.push_back(Cx.unknown(Word, E.Loc));
  });
  return makeExpr(Cx.Out, ExprKind::Unknown, describe(Id), Cx.In[Id].Loc,
                  std::move(Parts));
}

ExprId Copier::name(const Expr &E) {
  if (const Variable *V = lookUp(E)) {
    auto Found = Names.find(V);
    CREOL_CHECK(Found != Names.end(), "renaming '" + V->Name + "'");
    return Cx.name(Found->second, E.Loc);
  }
  if (const Constant *C = Cx.Index.constant(E.Text); C && E.Qualifier.empty())
    return makeInt(Cx.Out, C->Value, E.Loc);
  return Cx.unknown(E.Text, E.Loc);
}

/// A small constant exponent gives a product. One power inside another would
/// make that too large.
ExprId Copier::power(ExprId Id) {
  const Expr &E = Cx.In[Id];
  ExprId Base = expr(E.Operands[0]);
  std::optional<int64_t> Exponent = evaluate(Cx.Out, expr(E.Operands[1]));
  if (!Exponent || *Exponent < 0 || *Exponent > 31)
    return Cx.unknown("**", E.Loc);
  if (*Exponent == 0)
    return makeInt(Cx.Out, 1, E.Loc);
  bool Nested = false;
  if (std::optional<int64_t> Value = evaluate(Cx.Out, Base))
    Base = makeInt(Cx.Out, *Value, E.Loc);
  else
    forEachExpr(Cx.In, E.Operands[0], [&](const Expr &Part) {
      Nested |= Part.Op == Operator::Power;
    });
  if (Nested)
    return Cx.unknown("**", E.Loc);
  return makeBalanced(Cx.Out, Operator::Multiply,
                      std::vector<ExprId>(*Exponent, Base));
}

ExprId Copier::expr(ExprId Id) {
  const Expr &E = Cx.In[Id];
  if (E.Kind >= ExprKind::Unknown)
    return opaque(Id);
  if (E.Kind == ExprKind::Name)
    return name(E);
  if (E.Op == Operator::Power)
    return power(Id);
  Expr Copy = E;
  if (E.Kind == ExprKind::Replied)
    Copy.Text = labelToRead(E.Text, E.Loc);
  Copy.Operands = exprs(E.Operands);
  return Cx.Out.Exprs.add(std::move(Copy));
}

std::vector<ExprId> Copier::exprs(ArrayRef<ExprId> List) {
  std::vector<ExprId> Copies;
  for (ExprId Id : List)
    Copies.push_back(expr(Id));
  return Copies;
}

Call Copier::call(const Stmt &S) {
  Call Copy = S.Callee;
  Copy.Arguments = exprs(Copy.Arguments);
  if (ExprId Target = Copy.Target) {
    while (Cx.In[Target].Kind == ExprKind::Cast)
      Target = Cx.In[Target].Operands[0];
    Copy.Object = describe(Target);
    Copy.Target = expr(Target);
  }
  if (!Copy.Deadline)
    Copy.Deadline = Cx.Options.DefaultDeadline;
  if (!Copy.Deadline && !isSynchronousSelfCall(S) && Cx.isNew(S.Loc))
    reportMissingDeadline(S, Cx.Diags);
  return Copy;
}

StmtId Copier::stmt(const Stmt &S) {
  checkpoint();
  if (S.Kind == StmtKind::Merge && Cx.isNew(S.Loc))
    Cx.Diags.error(S.Loc, "'|||' cannot be analysed: an activation has one "
                          "thread of control; make each side a method");
  if (S.Kind == StmtKind::Posit && Cx.isNew(S.Loc))
    Cx.Diags.error(S.Loc, "'posit' cannot be analysed: it constrains a global "
                          "clock; give times with '@b' and '@w'");

  Stmt Copy =
      makeStmt(S.Kind == StmtKind::Prove ? StmtKind::Skip : S.Kind, S.Loc);
  Copy.Time = S.Time.value_or(Cx.Options.DefaultTime.value_or(Range()));
  Copy.Bound = S.Bound;
  if (S.Condition && S.Kind != StmtKind::Prove && S.Kind != StmtKind::Posit)
    Copy.Condition = expr(S.Condition);
  Copy.Targets = exprs(S.Targets);
  if (S.Kind == StmtKind::Assign)
    Copy.Values = exprs(S.Values);
  if (S.Kind == StmtKind::Get) {
    Copy.Label = labelToRead(S.Label, S.Loc);
    Copy.Time->High = Copy.Time->Low;
  } else if (!S.Label.empty()) {
    Copy.Label = S.Label + LabelSuffix;
  }
  if (isCall(S))
    Copy.Callee = call(S);
  for (const Block &Nested : S.Blocks)
    Copy.Blocks.push_back(block(Nested));
  return Cx.Out.Stmts.add(std::move(Copy));
}

Block Copier::block(const Block &Body) {
  Block Copies;
  for (StmtId Id : Body)
    Copies.push_back(stmt(Cx.In[Id]));
  return Copies;
}
