// Reads the edges of a drawn interface as actions of the paper's alphabet.

#include "Environment/Protocol.h"

#include "AST/NamedFiles.h"
#include "creol/CTA/Clone.h"
#include "creol/Support/Limits.h"

using namespace creol;
using namespace creol::cta;
using namespace creol::lower;
using llvm::StringRef;
using llvm::Twine;
using Kind = Action::Kind;

namespace {

/// An edge's action as it is written.
struct Written {
  Kind Is = Kind::Internal;
  std::string Method;
  /// For an output: whom it goes to, unless that may be anyone.
  std::optional<unsigned> Party;
};

class DrawnInterface {
public:
  DrawnInterface(NetworkBuilder &B, const Actor &A, const InterfaceUse &Use,
                 Drawing &Drawn)
      : B(B), A(A), Use(Use), I(*Use.Declared), Drawn(Drawn),
        File(Drawn.file()) {}
  std::optional<Protocol> read(Imports &Into, DrawnCalls &Claimed);

private:
  void supplyNames();
  bool declares(StringRef Method) const {
    return !B.Sys.declarations(&I, Method).empty();
  }
  void error(const Edge &E, const Twine &Message) {
    const std::vector<Location> &At = Drawn.automaton().Locations;
    B.Diags.error(E.Loc, "in " + Drawn.automaton().Name + ", edge " +
                             At[E.Source].Name + " -> " + At[E.Target].Name +
                             ": " + Message);
  }
  Written classify(const Edge &E);
  std::optional<unsigned> receiver(const Edge &E, ExprId Index);
  std::optional<int64_t> deadline(const Edge &Original, const Edge &E);
  void addOutputs(const Edge &E, const Written &Does);
  void claimCalls(DrawnCalls &Claimed) const;
  void checkDeadlineReads(const Edge &Original, const Edge &E, Kind Is);

  NetworkBuilder &B;
  const Actor &A;
  const InterfaceUse &Use;
  const ast::Interface &I;
  Drawing &Drawn;
  const Model &File;
  /// The objects that the interface knows, in order, and by name.
  std::vector<unsigned> Objects;
  std::map<std::string, std::optional<unsigned>> Parties;
  Symbols Known;
  Protocol Out;
};

} // namespace

void DrawnInterface::supplyNames() {
  for (const ast::Variable &Parameter : I.Parameters)
    if (auto Bound = Use.Bound.find(Parameter.Name); Bound != Use.Bound.end())
      Objects.push_back(Bound->second);
  if (Use.Server)
    Objects = {*Use.Server};
  Parties.insert(Use.Bound.begin(), Use.Bound.end());
  Parties.insert(A.Known.begin(), A.Known.end());

  // A parameter with a name of its own stands for the next known object.
  size_t Next = 0;
  const Template &T = Drawn.automaton();
  for (const Variable &Parameter : T.Parameters) {
    bool IsParty = llvm::any_of(T.Edges, [&](const Edge &E) {
      std::vector<ExprId> At = channelOf(File, E).Indices;
      return At.size() == 4 && (nameOf(File, At[2]) == Parameter.Name ||
                                nameOf(File, At[3]) == Parameter.Name);
    });
    if (IsParty && Parameter.Name != "self") {
      std::optional<unsigned> Party;
      if (Next < Objects.size())
        Party = Objects[Next++];
      Parties.try_emplace(Parameter.Name, Party);
    }
  }

  Drawn.supply("self", B("self"));
  for (const auto &[Name, Party] : Parties)
    Drawn.supply(Name, B.party(Party.value_or(B.Names.elsewhere())));
  Drawn.supplyProgram();
  for (const auto &[Label, Ticket] : A.HomeTickets)
    for (const std::string &Name : {"lbl_" + Label, Label})
      Drawn.supply(Name, B(Ticket));
}

std::optional<unsigned> DrawnInterface::receiver(const Edge &E, ExprId Index) {
  StringRef Name = nameOf(File, Index);
  if (ast::findNamed(E.Selects, Name))
    return std::nullopt;
  if (auto Party = Parties.find(Name.str());
      Party != Parties.end() && Drawn.isSupplied(Name))
    return Party->second;
  if (File[Index].Kind != ExprKind::Int)
    error(E, "the receiver must be a known object, or a `select` variable");
  else if (uint64_t(File[Index].Value) < Objects.size())
    return Objects[File[Index].Value];
  return std::nullopt;
}

Written DrawnInterface::classify(const Edge &E) {
  if (E.Sync == Direction::None)
    return {};
  auto [Channel, At] = channelOf(File, E);
  bool Sends = E.Sync == Direction::Send;
  auto IsSelf = [&](ExprId Index) { return nameOf(File, Index) == "self"; };
  if (Channel == "reply" && At.size() == 2 && Sends && IsSelf(At[1]))
    return {Kind::Reply, "", {}};
  if (Channel != "invoke" || At.size() != 4 || !IsSelf(At[Sends ? 2 : 3]) ||
      (Sends && Known.evaluate(File, At[0]) != 0)) {
    error(E,
          "this is not in an interface's alphabet, which is "
          "invoke[0][m][self][k]!, invoke[t][m][k][self]? and reply[t][self]!");
    return {};
  }
  StringRef Name = nameOf(File, At[1]);
  std::string Method = Drawn.method(Name).str();
  if (Method.empty() || ast::findNamed(E.Selects, Name)) {
    error(E, "the second index of 'invoke' must name a method, as in op_name");
    return {};
  }
  if (!Sends)
    return {Kind::Output, Method, receiver(E, At[2])};
  if (!declares(Method))
    error(E, "'" + Method + "' is not an operation of interface " + I.Name);
  return {Kind::Input, Method, {}};
}

/// The deadline that an input sets, if it is a constant.
std::optional<int64_t> DrawnInterface::deadline(const Edge &Original,
                                                const Edge &E) {
  const Model &M = B.Model;
  std::optional<int64_t> Value;
  bool IsSet = false;
  for (ExprId Update : E.Updates) {
    const Expr &U = M[Update];
    if (U.Operands.empty() || nameOf(M, U.Operands[0]) != "deadline")
      continue;
    bool Plain = U.Kind == ExprKind::Assign && U.Op == Operator::None;
    IsSet |= Plain;
    Value = Plain ? Known.evaluate(M, U.Operands[1]) : std::nullopt;
    if (Value && (*Value < 0 || *Value > limits::TimeConstant)) {
      error(Original,
            "a deadline must lie in 0.." + Twine(limits::TimeConstant));
      return 0;
    }
    Out.Deadlines.insert(Value);
  }
  if (!IsSet)
    error(Original, "a call to the object must set its deadline, as in "
                    "'deadline = 10'");
  return Value;
}

/// `deadline` has a value only from the update that sets it to the end of that
/// transition. The object sets it before the updates of an edge that takes a
/// call.
void DrawnInterface::checkDeadlineReads(const Edge &Original, const Edge &E,
                                        Kind Is) {
  const Model &M = B.Model;
  bool Early =
      mentions(M, E.Guard, "deadline") || mentions(M, E.Channel, "deadline");
  bool IsSet = Is == Kind::Output;
  for (ExprId Update : E.Updates) {
    const Expr &U = M[Update];
    bool Sets = U.Kind == ExprKind::Assign && U.Op == Operator::None &&
                nameOf(M, U.Operands[0]) == "deadline";
    Early |= !IsSet && mentions(M, Sets ? U.Operands[1] : Update, "deadline");
    IsSet |= Sets;
  }
  if (Early)
    error(Original, "'deadline' has no value here; read it only in an update, "
                    "after the edge has set it or has taken a call");
}

/// One edge for each call of the class that the drawn edge can take.
void DrawnInterface::addOutputs(const Edge &E, const Written &Does) {
  Model &M = B.Model;
  for (const auto &[Method, Party] : A.Calls) {
    if (Method != Does.Method ||
        Party != Does.Party.value_or(Use.Server.value_or(Party)))
      continue;
    Edge Copy = E;
    std::string Chosen = nameOf(M, channelOf(M, E).Indices[2]).str();
    llvm::erase_if(Copy.Selects,
                   [&](const Variable &V) { return V.Name == Chosen; });
    if (Copy.Selects.size() != E.Selects.size()) {
      Cloner Fix(M, M);
      Fix.replace(Chosen, B.party(Party).id());
      Copy = Fix.edge(Copy);
    }
    Out.Actions.push_back(
        {Kind::Output, Method, Party, channelOf(M, Copy).Indices[0], {}});
    Out.Automaton.Edges.push_back(std::move(Copy));
  }
}

/// The drawing decides on the calls that it has edges for. It refuses the other
/// calls to its known objects, unless it leaves all of them to `@reply`.
void DrawnInterface::claimCalls(DrawnCalls &Claimed) const {
  for (const Destination &Call : A.Calls) {
    bool HasEdge = Out.Alphabet.count({Kind::Output, Call.first, Call.second});
    bool Annotated =
        llvm::any_of(A.Is.References, [&](const core::Reference &Held) {
          return A.Known.at(Held.Source->Name) == Call.second &&
                 llvm::any_of(
                     B.Sys.declarations(Held.As, Call.first),
                     [](const ast::Operation *Op) { return Op->Reply; });
        });
    if (HasEdge || (llvm::is_contained(Objects, Call.second) &&
                    (Out.has(Kind::Output) || !Annotated)))
      Claimed[Call] |= HasEdge && Out.has(Kind::Reply);
  }
}

std::optional<Protocol> DrawnInterface::read(Imports &Into,
                                             DrawnCalls &Claimed) {
  unsigned Errors = B.Diags.errorCount();
  supplyNames();
  const std::vector<Edge> &Edges = Drawn.automaton().Edges;
  bool ForClients = llvm::any_of(Edges, [&](const Edge &E) {
    std::vector<ExprId> At = channelOf(File, E).Indices;
    return E.Sync == Direction::Receive && At.size() == 4 &&
           declares(Drawn.method(nameOf(File, At[1])));
  });
  bool ForProviders = llvm::any_of(Edges, [&](const Edge &E) {
    return E.Sync == Direction::Send && channelOf(File, E).Name == "invoke";
  });
  bool ClientView = ForClients && !ForProviders;
  if (ClientView != Use.Server.has_value() ||
      !Drawn.check("Drawings/InterfaceVocabulary"))
    return std::nullopt;
  if (Drawn.functionsMention("deadline"))
    B.Diags.error(Drawn.automaton().Loc,
                  "set 'deadline' on the edges, not in a function");
  if (Drawn.invariantsReadModel())
    B.Diags.error(Drawn.automaton().Loc, "an invariant cannot read 'deadline'");

  Template Imported = Drawn.import(A, Into, Known);
  Out.Automaton = Imported;
  Out.Automaton.Edges.clear();
  Out.Source = I.Name;
  Out.Drawn = true;
  Out.Loc = I.Drawn->Loc;
  for (size_t N = 0; N != Edges.size(); ++N) {
    Written Does = classify(Edges[N]);
    const Edge &E = Imported.Edges[N];
    checkDeadlineReads(Edges[N], E, Does.Is);
    if (Does.Is == Kind::Output) {
      addOutputs(E, Does);
      continue;
    }
    Action &Added = Out.Actions.emplace_back();
    Added.Is = Does.Is;
    Added.Method = Does.Method;
    if (Does.Is == Kind::Input)
      Added.Deadline = deadline(Edges[N], E);
    if (Does.Is == Kind::Reply)
      Added.Ticket = channelOf(B.Model, E).Indices[0];
    if (Does.Is == Kind::Input && !A.routine(Does.Method))
      error(Edges[N], "class " + A.Code.Source->Name + " has no method '" +
                          Does.Method + "'");
    Out.Automaton.Edges.push_back(E);
  }
  if (Errors != B.Diags.errorCount())
    return std::nullopt;
  for (const Action &Does : Out.Actions)
    Out.Alphabet.insert(Does.name());
  checkDeterminism(B, Out, Drawn.automaton(), Known);
  claimCalls(Claimed);
  return std::move(Out);
}

std::optional<Protocol> lower::drawnProtocol(NetworkBuilder &B, const Actor &A,
                                             const InterfaceUse &Use,
                                             Imports &Into,
                                             DrawnCalls &Claimed) {
  const ast::Behavior &Named = *Use.Declared->Drawn;
  std::optional<Drawing> Drawn =
      Drawing::open(B, ast::besideSource(B.Sys.P, Named.File, B.Diags),
                    Named.Template, Named.Loc);
  if (!Drawn)
    return std::nullopt;
  return DrawnInterface(B, A, Use, *Drawn).read(Into, Claimed);
}
