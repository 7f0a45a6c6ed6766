#include "Emit/Builder.h"
#include "Support/Budget.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::lower;
using llvm::ArrayRef;
using llvm::StringRef;

static Term leaf(Model &M, ExprKind Kind, int64_t Value, std::string Text = "",
                 ArrayRef<Term> Operands = {}) {
  checkpoint();
  Expr E = {Kind, Operator::None, {}, {}, Value, std::move(Text), {}};
  for (Term Operand : Operands)
    E.Operands.push_back(Operand.id());
  return {M, M.Exprs.add(std::move(E))};
}

bool Term::isLiteral(bool Value) const {
  return (*M)[Id].Kind == ExprKind::Bool && (*M)[Id].Value == Value;
}

Term Term::number(int64_t Value) const { return Builder(*M)(Value); }

Term Term::node(ExprKind Kind, std::vector<ExprId> Operands,
                Operator Op) const {
  return {*M, M->Exprs.add({Kind, Op, {}, {}, 0, "", std::move(Operands)})};
}

Term Term::member(StringRef Name) const {
  return leaf(*M, ExprKind::Member, 0, Name.str(), *this);
}

Term Term::choose(Term Then, Term Else) const {
  if (Then.isTrue() && Else.isTrue())
    return Then;
  return node(ExprKind::Conditional, {Id, Then.Id, Else.Id});
}

Term Term::operator!() const {
  const Expr &E = (*M)[Id];
  if (E.Kind == ExprKind::Bool)
    return Builder(*M).truth(!E.Value);
  if (E.Kind == ExprKind::Unary && E.Op == Operator::Not)
    return {*M, E.Operands[0]};
  return apply(Operator::Not);
}

Term Term::operator&&(Term Right) const {
  if (isFalse() || Right.isTrue())
    return *this;
  return isTrue() || Right.isFalse() ? Right : apply(Operator::And, Right);
}

Term Term::operator||(Term Right) const {
  if (isTrue() || Right.isFalse())
    return *this;
  return isFalse() || Right.isTrue() ? Right : apply(Operator::Or, Right);
}

Term Builder::operator()(const llvm::Twine &Name) const {
  return leaf(M, ExprKind::Name, 0, Name.str());
}

Term Builder::operator()(int64_t Value) const {
  // UPPAAL has no negative literals, and none as large as -INT32_MIN.
  if (Value == INT32_MIN)
    return (*this)(Value + 1) - 1;
  if (Value < 0)
    return (*this)(-Value).apply(Operator::Negate);
  return leaf(M, ExprKind::Int, Value);
}

Term Builder::truth(bool Value) const { return leaf(M, ExprKind::Bool, Value); }

Term Builder::call(StringRef Function, ArrayRef<Term> Arguments) const {
  return leaf(M, ExprKind::Call, 0, Function.str(), Arguments);
}

Term Builder::list(ArrayRef<Term> Elements) const {
  return leaf(M, ExprKind::List, 0, "", Elements);
}

Term Builder::forall(const Variable &Bound, Term Body) const {
  Term Result = leaf(M, ExprKind::Forall, 0, Bound.Name, Body);
  M.Exprs[Result.id()].Domain = Bound.Ty;
  return Result;
}

Term Builder::deadlock() const { return leaf(M, ExprKind::Deadlock, 0); }

Term Builder::chain(ArrayRef<Term> Terms, bool All) const {
  if (Terms.size() <= 1)
    return Terms.empty() ? truth(All) : Terms[0];
  // Short chains stay flat, so that they print without parentheses.
  size_t Split = Terms.size() <= 8 ? Terms.size() - 1 : Terms.size() / 2;
  Term Left = chain(Terms.take_front(Split), All);
  Term Right = chain(Terms.drop_front(Split), All);
  return All ? Left && Right : Left || Right;
}

TypeId Builder::type(TypeKind Kind) const {
  Type T;
  T.Kind = Kind;
  return M.Types.add(std::move(T));
}

TypeId Builder::type(StringRef Typedef) const {
  TypeId Result = type(TypeKind::Named);
  M.Types[Result].Name = Typedef.str();
  return Result;
}

TypeId Builder::range(int64_t Low, int64_t High) const {
  TypeId Result = type(TypeKind::Int);
  M.Types[Result].Low = (*this)(Low).id();
  M.Types[Result].High = (*this)(High).id();
  return Result;
}

TypeId Builder::constant(TypeId Of) const {
  M.Types[Of].Const = true;
  return Of;
}

TypeId Builder::meta(TypeId Of) const {
  M.Types[Of].Meta = true;
  return Of;
}

TypeId Builder::array(TypeId Of, Term Size) const {
  TypeId Result = type(TypeKind::Array);
  M.Types[Result].Element = Of;
  M.Types[Result].Size = Size.id();
  return Result;
}

static StmtId statement(Model &M, StmtKind Kind, ExprId Value,
                        std::vector<StmtId> Body = {}) {
  return M.Stmts.add({Kind, {}, Value, {}, {}, {}, std::move(Body)});
}

StmtId Builder::eval(Term Value) const {
  return statement(M, StmtKind::Eval, Value.id());
}

StmtId Builder::when(Term Condition, std::vector<StmtId> Then) const {
  StmtId Body = Then.size() == 1
                    ? Then[0]
                    : statement(M, StmtKind::Block, {}, std::move(Then));
  return Condition.isTrue()
             ? Body
             : statement(M, StmtKind::If, Condition.id(), {Body});
}

StmtId Builder::yield(Term Result) const {
  return statement(M, StmtKind::Return, Result.id());
}

Decl Builder::variable(TypeId Ty, StringRef Name, std::optional<Term> Initial,
                       StringRef Comment) const {
  Variable V = {Name.str(), {}, Ty, Initial ? Initial->id() : ExprId()};
  return {DeclKind::Variable, std::move(V), {}, {}, Comment.str()};
}

Decl Builder::constant(StringRef Name, int64_t Value, StringRef Comment) const {
  return variable(constant(type(TypeKind::Int)), Name, (*this)(Value), Comment);
}

Decl Builder::clock(StringRef Name, StringRef Comment) const {
  return variable(type(TypeKind::Clock), Name, std::nullopt, Comment);
}

Decl Builder::function(TypeId Result, StringRef Name,
                       std::vector<Variable> Parameters,
                       std::vector<StmtId> Body, StringRef Comment) const {
  StmtId Block = statement(M, StmtKind::Block, {}, std::move(Body));
  return {DeclKind::Function, binding(Name, Result), std::move(Parameters),
          Block, Comment.str()};
}

Variable lower::binding(StringRef Name, TypeId Ty, bool ByReference) {
  return {Name.str(), {}, Ty, {}, ByReference};
}

std::vector<ExprId> lower::conjuncts(const Model &M, ExprId E) {
  std::vector<ExprId> Result;
  llvm::SmallVector<ExprId> Pending;
  if (E)
    Pending.push_back(E);
  while (!Pending.empty()) {
    ExprId Next = Pending.pop_back_val();
    if (M[Next].Kind == ExprKind::Binary && M[Next].Op == Operator::And)
      llvm::append_range(Pending, llvm::reverse(M[Next].Operands));
    else
      Result.push_back(Next);
  }
  return Result;
}

StringRef lower::nameOf(const Model &M, ExprId E) {
  return M[E].Kind == ExprKind::Name ? StringRef(M[E].Text) : "";
}

bool lower::mentions(const Model &M, ExprId E, StringRef Name) {
  auto InOperand = [&](ExprId Operand) { return mentions(M, Operand, Name); };
  return E && (nameOf(M, E) == Name || llvm::any_of(M[E].Operands, InOperand));
}

ChannelUse lower::channelOf(const Model &M, const Edge &E) {
  ChannelUse Use;
  ExprId At = E.Channel;
  for (; At && M[At].Kind == ExprKind::Subscript; At = M[At].Operands[0])
    Use.Indices.insert(Use.Indices.begin(), M[At].Operands[1]);
  if (At)
    Use.Name = M[At].Text;
  return Use;
}

std::optional<Operator> lower::opposite(const Expr &E) {
  for (auto [One, Other] : {std::pair{Operator::Less, Operator::GreaterEqual},
                            {Operator::LessEqual, Operator::Greater},
                            {Operator::Equal, Operator::NotEqual}})
    if (E.Kind == ExprKind::Binary && (E.Op == One || E.Op == Other))
      return E.Op == One ? Other : One;
  return std::nullopt;
}

unsigned lower::addLocation(Template &T, StringRef Name, Urgency Kind,
                            Origin From) {
  Location &L = T.Locations.emplace_back();
  L.Name = Name.str();
  L.Kind = Kind;
  L.From = std::move(From);
  return T.Locations.size() - 1;
}

void lower::forgetLayout(Edge &E) {
  E.Nails.clear();
  E.SelectAt = E.GuardAt = E.SyncAt = E.UpdateAt = std::nullopt;
}

EdgeBuilder::EdgeBuilder(Template &T, unsigned Source, unsigned Target,
                         Term Guard, Origin From)
    : T(T), Possible(!Guard.isFalse()) {
  Edge.Source = Source;
  Edge.Target = Target;
  Edge.From = std::move(From);
  if (!Guard.isTrue())
    Edge.Guard = Guard.id();
}

EdgeBuilder::~EdgeBuilder() noexcept(false) {
  // Adding the edge may run out of memory.
  if (Possible && !std::uncaught_exceptions())
    T.Edges.push_back(std::move(Edge));
}

EdgeBuilder &EdgeBuilder::select(ArrayRef<Variable> Bindings) {
  llvm::append_range(Edge.Selects, Bindings);
  return *this;
}

EdgeBuilder &EdgeBuilder::send(Term Channel) {
  Edge.Channel = Channel.id();
  Edge.Sync = Direction::Send;
  return *this;
}

EdgeBuilder &EdgeBuilder::receive(Term Channel) {
  Edge.Channel = Channel.id();
  Edge.Sync = Direction::Receive;
  return *this;
}

EdgeBuilder &EdgeBuilder::update(ArrayRef<Term> Updates) {
  for (Term Update : Updates)
    Edge.Updates.push_back(Update.id());
  return *this;
}
