// An interface allows only what it and all its parents allow. UPPAAL has no
// rendezvous of three, so automata that share an action become their product.

#include "Environment/Protocol.h"

#include "creol/Lower/Limits.h"

using namespace creol;
using namespace creol::lower;
using Kind = Action::Kind;

static bool shareKind(const Protocol &X, const Protocol &Y, Kind Is) {
  return llvm::any_of(X.Alphabet, [&](const Action::Name &Name) {
    return std::get<Kind>(Name) == Is && Y.Alphabet.count(Name);
  });
}

namespace {

class Product {
public:
  Product(NetworkBuilder &B, const Protocol &X, const Protocol &Y)
      : B(B), X(X), Y(Y), SharedCalls(shareKind(X, Y, Kind::Output)) {}
  Protocol build();

private:
  using Pair = std::pair<unsigned, unsigned>;

  bool isShared(const Action &A) const;
  cta::ExprId both(cta::ExprId Left, cta::ExprId Right) const;
  unsigned location(Pair Where);
  void addEdge(cta::Edge E, const Action &A, unsigned From, Pair To);
  void addJointEdge(unsigned Left, unsigned Right, unsigned From);
  void expand(unsigned From);

  NetworkBuilder &B;
  const Protocol &X, &Y;
  bool SharedCalls;
  Protocol Out;
  std::string Spare;
  std::map<Pair, unsigned> Numbers;
  std::vector<Pair> Pairs;
};

} // namespace

/// Replies are shared only along with the calls that they answer.
bool Product::isShared(const Action &A) const {
  return !A.isSilent() && (A.Is != Kind::Reply || SharedCalls) &&
         X.Alphabet.count(A.name()) && Y.Alphabet.count(A.name());
}

cta::ExprId Product::both(cta::ExprId Left, cta::ExprId Right) const {
  return Left && Right ? (B(Left) && B(Right)).id() : Left ? Left : Right;
}

unsigned Product::location(Pair Where) {
  auto [Entry, IsNew] = Numbers.try_emplace(Where, Pairs.size());
  if (IsNew) {
    Pairs.push_back(Where);
    const cta::Location &Left = X.Automaton.Locations[Where.first],
                        &Right = Y.Automaton.Locations[Where.second];
    addLocation(Out.Automaton, B.freshName(Left.Name + "_" + Right.Name),
                std::max(Left.Kind, Right.Kind));
    Out.Automaton.Locations.back().Invariant =
        both(Left.Invariant, Right.Invariant);
  }
  return Entry->second;
}

void Product::addEdge(cta::Edge E, const Action &A, unsigned From, Pair To) {
  E.Source = From;
  E.Target = location(To);
  forgetLayout(E);
  Out.Automaton.Edges.push_back(std::move(E));
  Out.Actions.push_back(A);
}

void Product::addJointEdge(unsigned Left, unsigned Right, unsigned From) {
  cta::Edge E = X.Automaton.Edges[Left];
  const cta::Edge &Other = Y.Automaton.Edges[Right];
  Action A = X.Actions[Left];
  const Action &Same = Y.Actions[Right];
  llvm::append_range(E.Selects, Other.Selects);
  E.Guard = both(E.Guard, Other.Guard);
  if (A.Ticket)
    E.Guard = both((B(A.Ticket) == B(Same.Ticket)).id(), E.Guard);

  // Of two deadlines the call gets the shorter, which is safe for both.
  if (A.Is == Kind::Input)
    E.Updates.push_back(B(Spare).becomes(B("deadline")).id());
  llvm::append_range(E.Updates, Other.Updates);
  if (A.Is == Kind::Input) {
    E.Updates.push_back(
        B("deadline")
            .becomes(B("deadline").apply(cta::Operator::Min, B(Spare)))
            .id());
    A.Deadline = std::min(A.Deadline, Same.Deadline);
  }
  Pair To = {E.Target, Other.Target};
  addEdge(std::move(E), A, From, To);
}

void Product::expand(unsigned From) {
  auto [Here, There] = Pairs[From];
  const std::vector<cta::Edge> &Left = X.Automaton.Edges,
                               &Right = Y.Automaton.Edges;
  for (unsigned I = 0; I != Left.size(); ++I) {
    if (Left[I].Source != Here)
      continue;
    if (!isShared(X.Actions[I])) {
      addEdge(Left[I], X.Actions[I], From, {Left[I].Target, There});
      continue;
    }
    for (unsigned J = 0; J != Right.size(); ++J)
      if (Right[J].Source == There &&
          X.Actions[I].name() == Y.Actions[J].name())
        addJointEdge(I, J, From);
  }
  for (unsigned J = 0; J != Right.size(); ++J)
    if (Right[J].Source == There && !isShared(Y.Actions[J]))
      addEdge(Right[J], Y.Actions[J], From, {Here, Right[J].Target});
}

Protocol Product::build() {
  Out.Source = X.Source == Y.Source ? X.Source : X.Source + " and " + Y.Source;
  Out.Loc = X.Loc;
  Out.Drawn = X.Drawn || Y.Drawn;
  Out.Automaton.Name = X.Automaton.Name;
  Spare = B.freshName("otherDeadline");
  Out.Automaton.Locals.push_back(
      B.variable(B.meta(B.type("deadline_t")), Spare, B("DMIN")));
  for (const Protocol *Part : {&X, &Y}) {
    llvm::append_range(Out.Automaton.Locals, Part->Automaton.Locals);
    Out.Alphabet.insert(Part->Alphabet.begin(), Part->Alphabet.end());
    Out.Deadlines.insert(Part->Deadlines.begin(), Part->Deadlines.end());
  }
  location({X.Automaton.Initial, Y.Automaton.Initial});
  for (unsigned From = 0; From != Pairs.size(); ++From) {
    if (Out.Actions.size() > limits::ProductEdges) {
      B.Diags.error(X.Loc, "the automata of " + Out.Source +
                               " have a product of more than " +
                               llvm::Twine(limits::ProductEdges) + " edges");
      return {};
    }
    expand(From);
  }
  return std::move(Out);
}

std::vector<Protocol> lower::synchronise(NetworkBuilder &B,
                                         std::vector<Protocol> Parts) {
  std::vector<Protocol> Groups;
  // The group that last had a say in each call.
  std::map<Action::Name, size_t> Owners;
  for (Protocol &Part : Parts) {
    std::set<size_t> Partners;
    for (const Action::Name &Name : Part.Alphabet)
      if (auto Owner = Owners.find(Name); Owner != Owners.end())
        Partners.insert(Owner->second);
    for (size_t Partner : Partners) {
      Part = Product(B, std::exchange(Groups[Partner], {}), Part).build();
      if (Part.Automaton.Locations.empty())
        return {};
    }
    for (const Action::Name &Name : Part.Alphabet)
      if (Kind Is = std::get<Kind>(Name);
          Is == Kind::Input || Is == Kind::Output)
        Owners[Name] = Groups.size();
    Groups.push_back(std::move(Part));
  }
  llvm::erase_if(Groups, [](const Protocol &Group) {
    return Group.Automaton.Locations.empty();
  });
  return Groups;
}
