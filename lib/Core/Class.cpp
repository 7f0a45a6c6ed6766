// Resolves the names in a class, and turns its blocks into graphs.

#include "Core/Class.h"

#include "creol/AST/Walk.h"
#include "creol/Support/Invariant.h"

using namespace creol;
using namespace creol::core;
using ast::ExprKind;
using ast::StmtKind;

static Expr::Kind kindOf(const ast::Expr &E) {
  switch (E.Kind) {
  case ExprKind::Bool:
  case ExprKind::Int:
    return Expr::Kind::Literal;
  case ExprKind::Name:
  case ExprKind::Member:
    return Expr::Kind::Field;
  case ExprKind::Replied:
    return Expr::Kind::Replied;
  case ExprKind::Unary:
    return Expr::Kind::Unary;
  case ExprKind::Binary:
    return Expr::Kind::Binary;
  case ExprKind::Conditional:
    return Expr::Kind::Conditional;
  case ExprKind::Unknown:
    return Expr::Kind::Unknown;
  case ExprKind::Data:
  case ExprKind::Apply:
  case ExprKind::Cast:
  case ExprKind::New:
  case ExprKind::Binder:
    break;
  }
  llvm_unreachable("not an expression of the core");
}

static Statement::Kind kindOf(const ast::Stmt &S) {
  switch (S.Kind) {
#define SAME(Name)                                                             \
  case StmtKind::Name:                                                         \
    return Statement::Kind::Name
    SAME(Skip);
    SAME(Assert);
    SAME(Assign);
    SAME(Send);
    SAME(Get);
    SAME(Release);
    SAME(Await);
    SAME(If);
    SAME(While);
    SAME(Choose);
#undef SAME
  case StmtKind::Call:
  case StmtKind::AwaitCall:
  case StmtKind::DoWhile:
  case StmtKind::Choice:
  case StmtKind::Merge:
  case StmtKind::Posit:
  case StmtKind::Prove:
    break;
  }
  llvm_unreachable("not a statement of the core");
}

const Expr *ExprPool::add(const ast::Program &P, ast::ExprId Id,
                          llvm::function_ref<void(Expr &)> Resolve) {
  Expr &New = Nodes.emplace_back(Expr{kindOf(P[Id]), &P[Id]});
  New.HasUnknown = New.Is == Expr::Kind::Unknown;
  if (New.Is == Expr::Kind::Field || New.Is == Expr::Kind::Replied)
    Resolve(New);
  for (ast::ExprId Operand : P[Id].Operands) {
    New.Operands.push_back(add(P, Operand, Resolve));
    New.HasUnknown |= New.Operands.back()->HasUnknown;
  }
  return &New;
}

static unsigned slotOf(const llvm::StringMap<unsigned> &Names,
                       llvm::StringRef Name) {
  auto Found = Names.find(Name);
  CREOL_CHECK(Found != Names.end(), "resolving '" + Name + "'");
  return Found->second;
}

static void resolveField(const Class &C, Expr &Name) {
  Name.Slot = slotOf(C.FieldsByName, Name.Source->Text);
  Name.Declared = &C.Fields[Name.Slot];
}

static void addVariable(const ast::Program &P, const ast::Variable &V,
                        bool HasInitial, std::vector<Variable> &Into,
                        llvm::StringMap<unsigned> &Names) {
  Names[V.Name] = Into.size();
  Into.emplace_back(V);
  if (HasInitial)
    Into.back().Initial = P[V.Initial].Value;
}

/// Without where they lead.
static llvm::SmallVector<Exit, 2> exitsOf(const Statement &S) {
  using Kind = Statement::Kind;
  switch (S.Is) {
  case Kind::Skip:
  case Kind::Assert:
  case Kind::Assign:
  case Kind::Send:
  case Kind::Get:
  case Kind::Release:
    return {Exit()};
  case Kind::Await:
    return {{S.Condition, true}};
  case Kind::If:
  case Kind::While:
    return {{S.Condition, true}, {S.Condition, false}};
  case Kind::Choose:
    return llvm::to_vector<2>(
        llvm::map_range(S.Operands, [](const Expr *Guard) {
          return Exit{Guard, true};
        }));
  }
  llvm_unreachable("not a statement");
}

namespace {

class RoutineBuilder {
public:
  RoutineBuilder(const ast::Program &P, Class &Owner, RoutineId Id)
      : P(P), Owner(Owner), Id(Id), R(Owner.Routines[Id]) {}
  void build();

private:
  const Expr *resolve(ast::ExprId E);
  Statement resolve(ast::StmtId Source);
  void number(const ast::Block &Body);
  void link(const ast::Block &Body, Point &At, Point After);

  const ast::Program &P;
  Class &Owner;
  RoutineId Id;
  Routine &R;
  llvm::StringMap<unsigned> Locals, Labels;
};

} // namespace

const Expr *RoutineBuilder::resolve(ast::ExprId E) {
  return Owner.Exprs.add(P, E, [&](Expr &Name) {
    if (Name.Is == Expr::Kind::Replied) {
      Name.Slot = slotOf(Labels, Name.Source->Text);
    } else if (auto Own = Locals.find(Name.Source->Text); Own != Locals.end()) {
      Name.Is = Expr::Kind::Local;
      Name.Slot = Own->second;
      Name.Declared = &R.Variables[Name.Slot];
    } else {
      resolveField(Owner, Name);
    }
  });
}

Statement RoutineBuilder::resolve(ast::StmtId Source) {
  const ast::Stmt &Written = P[Source];
  Statement S;
  S.Is = kindOf(Written);
  S.Source = &Written;
  S.Id = Source;
  S.Number = Owner.StatementCount++;
  S.Time = *Written.Time;
  for (ast::ExprId Operand : readsOf(Written))
    S.Operands.push_back(resolve(Operand));
  if (Written.Condition)
    S.Condition = S.Operands[0];
  for (auto [Target, Value] : llvm::zip(Written.Targets, S.Operands)) {
    const Expr &Name = *resolve(Target);
    S.Assignments.push_back({&Name, Value});
    (Name.Is == Expr::Kind::Local ? R.Variables : Owner.Fields)[Name.Slot]
        .IsWritten = true;
  }
  if (!Written.Label.empty())
    S.Label = slotOf(Labels, Written.Label);
  if (S.Is == Statement::Kind::Send)
    S.Site = Owner.Sites.add({Id, R.end(), &Written.Callee});
  else if (S.Label)
    S.LabelsRead.push_back(*S.Label);
  if (S.Site && Written.Callee.To == ast::Receiver::Known)
    Owner.Sites[S.Site].Through =
        slotOf(Owner.ReferencesByName, Written.Callee.Object);
  for (const Expr *Operand : S.Operands)
    Operand->forEachPart([&](const Expr &E) {
      if (E.Is == Expr::Kind::Replied &&
          !llvm::is_contained(S.LabelsRead, E.Slot))
        S.LabelsRead.push_back(E.Slot);
    });
  S.Exits = exitsOf(S);
  return S;
}

void RoutineBuilder::number(const ast::Block &Body) {
  for (ast::StmtId Source : Body) {
    Point Here = R.end();
    R.Statements.push_back(resolve(Source));
    for (const ast::Block &Inner : P[Source].Blocks)
      number(Inner);
    R.Statements[Here].Limit = R.end();
  }
}

/// The paper's rule `seq`: a statement leads to the point after it.
void RoutineBuilder::link(const ast::Block &Body, Point &At, Point After) {
  for (size_t I = 0; I != Body.size(); ++I) {
    Point Here = At++;
    Statement &S = R.Statements[Here];
    Point Following = I + 1 == Body.size() ? After : S.Limit;
    Point AfterBlock = S.Is == Statement::Kind::While ? Here : Following;
    S.Exits.back().Next = Following;
    for (auto [Inner, Way] : llvm::zip(S.Source->Blocks, S.Exits)) {
      Way.Next = Inner.empty() ? AfterBlock : At;
      link(Inner, At, AfterBlock);
    }
  }
}

void RoutineBuilder::build() {
  const ast::Method &M = *R.Source;
  for (const std::vector<ast::Variable> *List : {&M.Inputs, &M.Locals})
    for (const ast::Variable &V : *List)
      addVariable(P, V, List == &M.Locals, R.Variables, Locals);
  for (const std::string &Label : M.Labels)
    Labels.try_emplace(Label, Labels.size());
  number(M.Body);
  Point First = 0;
  link(M.Body, First, R.end());
  R.followCells();
}

Class::Class(const ast::Program &P, const ast::Class &C)
    : Source(&C), Routines(C.Methods.size()) {
  for (const std::vector<ast::Variable> *List : {&C.Parameters, &C.Fields})
    for (const ast::Variable &V : *List)
      if (V.Ty.Kind != ast::TypeKind::Interface)
        addVariable(P, V, List == &C.Fields, Fields, FieldsByName);
      else
        ReferencesByName.try_emplace(V.Name, ReferencesByName.size());
  for (Variable &Field : Fields)
    Field.IsField = true;
  for (RoutineId Id : Routines.ids()) {
    Routines[Id].Source = &C.Methods[Id.Value];
    RoutinesByName[Routines[Id].name()] = Id;
    RoutineBuilder(P, *this, Id).build();
  }
  Init = RoutinesByName.lookup("init");
  Run = RoutinesByName.lookup("run");
  for (const ast::Invariant &I : C.Invariants)
    Invariants.push_back({&I, Exprs.add(P, I.Condition, [&](Expr &Name) {
                            resolveField(*this, Name);
                          })});
}

bool Class::hasLine(SourceLoc Line) const {
  return llvm::any_of(Routines, [&](const Routine &R) {
    return !R.pointsOnLine(Line).empty();
  });
}
