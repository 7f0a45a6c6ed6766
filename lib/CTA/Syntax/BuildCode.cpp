// Builds expressions, types, statements and declarations.

#include "Actions.h"

#include "Builtins.h"
#include "creol/Support/Limits.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

ParseActions::ParseActions(Model &M, Diagnostics &Diags, StringRef Context)
    : M(M), Diags(Diags), Context(Context),
      ErrorsBefore(Diags.errorCount()), ExprDepth{M.Exprs.size(), {}},
      StmtDepth{M.Stmts.size(), {}}, TypeDepth{M.Types.size(), {}} {}

void ParseActions::error(SourceLoc Loc, const Twine &Message, StringRef Fix) {
  if (Stopped)
    return;
  if (InFormula) {
    Formula.Kind = QueryKind::Invalid;
    Formula.Loc = Loc;
    Formula.Feature = Message.str();
    Stopped = true;
    return;
  }
  if (Context.empty())
    Diags.error(Loc, Message, Fix);
  else
    Diags.error(Loc, Message + " (in " + Context + ")", Fix);
  Stopped = Diags.errorCount() > limits::ErrorsShown;
}

void ParseActions::fatal(SourceLoc Loc, const Twine &Message) {
  error(Loc, Message);
  Stopped = true;
}

void ParseActions::tooDeep(SourceLoc Loc) {
  fatal(Loc, "nesting is too deep; the limit is " +
                 Twine(limits::AutomatonNesting) + " levels");
}

void ParseActions::oldSyntax(SourceLoc Loc, StringRef Modern) {
  fatal(Loc, "the syntax of UPPAAL 3 is unsupported; write " + Modern);
}

bool ParseActions::finish() {
  for (const auto &[Name, Loc] : UsedBuiltins)
    declareBuiltin(M, Name, Loc);
  return Diags.errorCount() == ErrorsBefore;
}

/// The depth of a node whose deepest part has Depth.
unsigned ParseActions::above(SourceLoc Loc, unsigned Depth) {
  if (Depth >= limits::AutomatonNesting)
    tooDeep(Loc);
  return Depth + 1;
}

void ParseActions::addComment(SourceLoc Loc, StringRef Text) {
  Comments[{Loc.Line, Loc.Column}] = Text.str();
}

std::string ParseActions::takeComment(SourceLoc Loc) {
  auto Found = Comments.find({Loc.Line, Loc.Column});
  return Found == Comments.end() ? "" : std::move(Found->second);
}

void ParseActions::noteUse(SourceLoc Loc, StringRef Name) {
  if (isBuiltin(Name))
    UsedBuiltins.emplace(Name.str(), Loc);
}

ExprId ParseActions::node(SourceLoc Loc, ExprKind Kind,
                          std::vector<ExprId> Operands, std::string Text) {
  unsigned Depth = 0;
  for (ExprId Operand : Operands)
    Depth = std::max(Depth, ExprDepth[Operand]);
  ExprDepth.Values.push_back(above(Loc, Depth));
  return M.Exprs.add(
      {Kind, Operator::None, Loc, {}, 0, std::move(Text), std::move(Operands)});
}

ExprId ParseActions::literal(SourceLoc Loc, ExprKind Kind, int64_t Value) {
  ExprId Id = node(Loc, Kind, {});
  M.Exprs[Id].Value = Value;
  return Id;
}

ExprId ParseActions::name(SourceLoc Loc, std::string Name) {
  if (InFormula && Name == "deadlock")
    return node(Loc, ExprKind::Deadlock, {});
  noteUse(Loc, Name);
  return node(Loc, ExprKind::Name, {}, std::move(Name));
}

ExprId ParseActions::unary(SourceLoc Loc, Operator Op, ExprId Operand) {
  // The least integer has no positive counterpart to negate.
  if (Op == Operator::Negate && M[Operand].Value > INT32_MAX)
    return literal(Loc, ExprKind::Int, -M[Operand].Value);
  ExprId Id = node(Loc, ExprKind::Unary, {Operand});
  M.Exprs[Id].Op = Op;
  return Id;
}

ExprId ParseActions::binary(SourceLoc Loc, Operator Op, ExprId Left,
                            ExprId Right) {
  ExprId Id = node(Loc, ExprKind::Binary, {Left, Right});
  M.Exprs[Id].Op = Op;
  return Id;
}

ExprId ParseActions::assignment(SourceLoc Loc, Operator Op, ExprId Target,
                                ExprId Value) {
  ExprId Id = binary(Loc, Op, Target, Value);
  M.Exprs[Id].Kind = ExprKind::Assign;
  return Id;
}

ExprId ParseActions::asWord(ExprId E) {
  M.Exprs[E].AsWord = true;
  return E;
}

ExprId ParseActions::comma(std::vector<ExprId> List) {
  ExprId First = List.front();
  return List.size() == 1
             ? First
             : node(M[First].Loc, ExprKind::Comma, std::move(List));
}

ExprId ParseActions::memberCall(SourceLoc Loc, ExprId Process, std::string Name,
                                std::vector<ExprId> Arguments) {
  Arguments.insert(Arguments.begin(), Process);
  return node(Loc, ExprKind::MemberCall, std::move(Arguments), std::move(Name));
}

ExprId ParseActions::quantified(SourceLoc Loc, ExprKind Kind, Variable Bound,
                                ExprId Body) {
  ExprId Id = node(Loc, Kind, {Body}, std::move(Bound.Name));
  M.Exprs[Id].Domain = Bound.Ty;
  ExprDepth.Values.back() =
      std::max(ExprDepth[Id], above(Loc, TypeDepth[Bound.Ty]));
  return Id;
}

TypeId ParseActions::type(SourceLoc Loc, TypeKind Kind, unsigned DepthBelow) {
  TypeDepth.Values.push_back(above(Loc, DepthBelow));
  Type T;
  T.Kind = Kind;
  T.Loc = Loc;
  return M.Types.add(std::move(T));
}

TypeId ParseActions::namedType(SourceLoc Loc, std::string Name) {
  noteUse(Loc, Name);
  TypeId Id = type(Loc, TypeKind::Named);
  M.Types[Id].Name = std::move(Name);
  return Id;
}

TypeId ParseActions::rangeType(SourceLoc Loc, ExprId Low, ExprId High) {
  TypeId Id =
      type(Loc, TypeKind::Int, std::max(ExprDepth[Low], ExprDepth[High]));
  M.Types[Id].Low = Low;
  M.Types[Id].High = High;
  return Id;
}

TypeId ParseActions::scalarType(SourceLoc Loc, ExprId Size) {
  TypeId Id = type(Loc, TypeKind::Scalar, ExprDepth[Size]);
  M.Types[Id].Size = Size;
  return Id;
}

TypeId ParseActions::structType(SourceLoc Loc, std::vector<Variable> Fields) {
  unsigned Depth = 0;
  for (const Variable &Field : Fields)
    Depth = std::max(Depth, TypeDepth[Field.Ty]);
  TypeId Id = type(Loc, TypeKind::Struct, Depth);
  M.Types[Id].Fields = std::move(Fields);
  return Id;
}

TypeId ParseActions::qualify(TypeId Id, Qualifiers With) {
  Type &T = M.Types[Id];
  T.Const = With.Const;
  T.Meta = With.Meta;
  T.Urgent = With.Urgent;
  T.Broadcast = With.Broadcast;
  return Id;
}

Variable ParseActions::variable(TypeId Base, Declarator D) {
  TypeId Whole = Base;
  for (const Dimension &Dim : reverse(D.Dimensions)) {
    TypeId Element = Whole;
    Whole = type(Dim.Loc, TypeKind::Array,
                 std::max({TypeDepth[Element], ExprDepth[Dim.Size],
                           TypeDepth[Dim.Domain]}));
    M.Types[Whole].Element = Element;
    M.Types[Whole].Size = Dim.Size;
    M.Types[Whole].Domain = Dim.Domain;
    if (Stopped)
      break;
  }
  return {std::move(D.Name), D.Loc, Whole, D.Initial, false};
}

std::vector<Variable> ParseActions::variables(TypeId Base,
                                              std::vector<Declarator> List) {
  std::vector<Variable> Variables;
  for (Declarator &D : List)
    Variables.push_back(variable(Base, std::move(D)));
  return Variables;
}

std::vector<Variable> ParseActions::uninitialized(std::vector<Variable> List,
                                                  StringRef What) {
  for (const Variable &V : List)
    if (V.Initial)
      error(V.Loc, What + " cannot have an initial value");
  return List;
}

std::vector<Decl> ParseActions::declare(SourceLoc Loc, DeclKind Kind,
                                        std::vector<Variable> List) {
  std::vector<Decl> Decls;
  for (Variable &V : List)
    Decls.push_back({Kind, std::move(V), {}, {}, ""});
  Decls.front().Comment = takeComment(Loc);
  return Decls;
}

std::vector<Decl> ParseActions::function(SourceLoc Loc, Variable Head,
                                         std::vector<Variable> Parameters,
                                         StmtId Body) {
  std::vector<Decl> Decls = declare(Loc, DeclKind::Function, {std::move(Head)});
  Decls.front().Parameters = std::move(Parameters);
  Decls.front().Body = Body;
  return Decls;
}

StmtId ParseActions::statement(SourceLoc Loc, StmtKind Kind, ExprId Value,
                               std::vector<StmtId> Body) {
  unsigned Depth = 0;
  for (StmtId Part : Body)
    Depth = std::max(Depth, StmtDepth[Part]);
  StmtDepth.Values.push_back(above(Loc, Depth));
  return M.Stmts.add({Kind, Loc, Value, {}, {}, {}, std::move(Body)});
}

std::vector<StmtId> ParseActions::declareIn(std::vector<StmtId> Block,
                                            StmtKind Kind,
                                            std::vector<Variable> List) {
  if (!Block.empty() && M[Block.back()].Kind != StmtKind::Declare &&
      M[Block.back()].Kind != StmtKind::Typedef)
    error(List.front().Loc,
          "declarations come before the other statements of a block");
  for (Variable &V : List) {
    Block.push_back(statement(V.Loc, Kind, {}, {}));
    M.Stmts[Block.back()].Var = std::move(V);
  }
  return Block;
}
