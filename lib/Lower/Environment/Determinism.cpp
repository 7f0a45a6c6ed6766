// The paper asks that two edges with one source and one action have disjoint
// guards. That is decided here for conjunctions of comparisons with constants;
// for other guards, what cannot be shown gets a warning.

#include "Environment/Protocol.h"

#include "creol/CTA/Print.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::lower;

namespace {

/// What a conjunction allows. Values are doubled, so that a clock has room
/// between two whole numbers.
class Conjunction {
public:
  Conjunction(const Model &M, const Symbols &Known) : M(M), Known(Known) {}

  void add(ExprId Condition) {
    for (ExprId Atom : conjuncts(M, Condition))
      addAtom(Atom, false);
  }
  bool isEmpty() const;
  /// Whether all of it was understood, so that not being empty is certain too.
  bool isExact() const { return Exact; }

private:
  struct Values {
    int64_t Low = INT64_MIN, High = INT64_MAX;
    std::set<int64_t> Excluded;
  };
  void addAtom(ExprId Atom, bool Negated);
  void restrict(const std::string &Subject, Operator Op, int64_t Bound,
                bool Dense);

  const Model &M;
  const Symbols &Known;
  std::map<std::string, Values> Subjects;
  bool Exact = true;
};

} // namespace

static Operator mirrored(Operator Op) {
  for (auto [One, Other] : {std::pair{Operator::Less, Operator::Greater},
                            {Operator::LessEqual, Operator::GreaterEqual}})
    if (Op == One || Op == Other)
      return Op == One ? Other : One;
  return Op;
}

void Conjunction::restrict(const std::string &Subject, Operator Op,
                           int64_t Bound, bool Dense) {
  Values &V = Subjects[Subject];
  int64_t At = 2 * std::clamp<int64_t>(Bound, INT32_MIN, INT32_MAX);
  int64_t Step = Dense ? 1 : 2;
  if (Op == Operator::NotEqual)
    V.Excluded.insert(At);
  else if (Op != Operator::Greater && Op != Operator::GreaterEqual)
    V.High = std::min(V.High, Op == Operator::Less ? At - Step : At);
  if (Op != Operator::NotEqual && Op != Operator::Less &&
      Op != Operator::LessEqual)
    V.Low = std::max(V.Low, Op == Operator::Greater ? At + Step : At);
  if (Dense)
    V.Low = std::max<int64_t>(V.Low, 0);
}

void Conjunction::addAtom(ExprId Atom, bool Negated) {
  const Expr &E = M[Atom];
  if (E.Kind == ExprKind::Unary && E.Op == Operator::Not)
    return addAtom(E.Operands[0], !Negated);
  std::optional<Operator> Opposite = opposite(E);
  if (!Opposite) {
    Exact &= E.Kind == ExprKind::Name;
    return restrict(toString(M, Atom),
                    Negated ? Operator::Equal : Operator::NotEqual, 0, false);
  }
  Operator Op = Negated ? *Opposite : E.Op;
  ExprId Left = E.Operands[0], Right = E.Operands[1];
  if (Known.evaluate(M, Left) ||
      (!Known.evaluate(M, Right) && toString(M, Right) < toString(M, Left))) {
    std::swap(Left, Right);
    Op = mirrored(Op);
  }
  std::string Subject = toString(M, Left);
  std::optional<int64_t> Bound = Known.evaluate(M, Right);
  Exact &= Bound && M[Left].Kind == ExprKind::Name;
  if (Bound) {
    restrict(Subject, Op, *Bound, Known.Clocks.count(Subject));
    return;
  }
  // Only the sign of the difference matters.
  restrict(Subject + " - (" + toString(M, Right) + ")", Op, 0, false);
}

bool Conjunction::isEmpty() const {
  return llvm::any_of(Subjects, [](const auto &Entry) {
    const Values &V = Entry.second;
    return V.Low > V.High || (V.Low == V.High && V.Excluded.count(V.Low));
  });
}

/// Tickets that are written differently are taken to differ.
static bool sameAction(const Model &M, const Protocol &Part, size_t I,
                       size_t J) {
  const Action &X = Part.Actions[I], &Y = Part.Actions[J];
  if (X.name() != Y.name() || X.isSilent())
    return false;
  auto IsFree = [&](size_t N) {
    return ast::findNamed(Part.Automaton.Edges[N].Selects,
                          M[Part.Actions[N].Ticket].Text);
  };
  return !X.Ticket || IsFree(I) || IsFree(J) ||
         toString(M, X.Ticket) == toString(M, Y.Ticket);
}

void lower::checkDeterminism(NetworkBuilder &B, const Protocol &Part,
                             const Template &AsDrawn, const Symbols &Known) {
  const std::vector<Edge> &Edges = Part.Automaton.Edges;
  for (size_t J = 0; J != Edges.size(); ++J)
    for (size_t I = 0; I != J; ++I) {
      unsigned Source = Edges[I].Source;
      if (Source != Edges[J].Source || !sameAction(B.Model, Part, I, J))
        continue;
      Conjunction Both(B.Model, Known);
      Both.add(Part.Automaton.Locations[Source].Invariant);
      Both.add(Edges[I].Guard);
      Both.add(Edges[J].Guard);
      if (Both.isEmpty())
        continue;
      std::string Edge = ": two edges leave " + AsDrawn.Locations[Source].Name +
                         " on the same action, and their guards ";
      if (Both.isExact() && Edges[I].Selects.size() <= 1 &&
          Edges[J].Selects.size() <= 1)
        B.Diags.error(Edges[J].Loc, AsDrawn.Name + " is not deterministic" +
                                        Edge + "overlap");
      else
        B.Diags.warning(Edges[J].Loc, AsDrawn.Name +
                                          " may not be deterministic" + Edge +
                                          "may overlap");
      B.Diags.note(Edges[I].Loc, "the other edge");
      break;
    }
}
