#include "Core/Twins.h"

#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::core;
using ast::Operator;
using Swap = Twins::Swap;

static std::string show(const std::string &Text) { return Text; }
static std::string show(int64_t Number) { return std::to_string(Number); }
static std::string show(Range R) { return show(R.Low) + ".." + show(R.High); }
template <typename T>
static std::enable_if_t<std::is_enum_v<T>, std::string> show(T Kind) {
  return show(int64_t(Kind));
}
template <typename T> static std::string show(const std::optional<T> &Value) {
  return Value ? show(*Value) : "none";
}
template <typename... T> static std::string list(const T &...Values) {
  return ((show(Values) + ",") + ...);
}

namespace {

/// Writes all that matters of a method, such that equal texts mean equal
/// behaviour. The operands of `&&` and `||` are sorted.
///
/// Each node is unpacked whole, so a new member does not compile until it is
/// written here or passed over by name.
class Signature {
public:
  /// With no swap, the fields are left out. Either way Fields lists them.
  Signature(const Routine &R, const Swap *Renamed) : Renamed(Renamed) {
    [[maybe_unused]] const auto &[Name, Loc, Priority, StartDeadline, Implicit,
                                  Inputs, Locals, Labels, Body, Outputs, Specs,
                                  Caller, External] = *R.Source;
    Text = list(Priority, StartDeadline, Implicit, Inputs.size());
    for (const auto &[Source, Values, Initial, IsField, IsWritten] :
         R.Variables)
      Text += list(Source->Ty.Kind, Values, Initial);
    for (const Statement &S : R.Statements)
      statement(S);
  }

  std::string Text;
  std::vector<unsigned> Fields;

private:
  /// Its expressions are among the operands, and its blocks are its exits.
  void statement(const Statement &S) {
    [[maybe_unused]] const auto &[Kind, Loc, Time, Implicit, Condition, Targets,
                                  Values, Label, Callee, Blocks, Bound] =
        *S.Source;
    [[maybe_unused]] const auto &[To, Object, Interface, Method, Arguments,
                                  Deadline, Target, Above, Below, Delay, Back] =
        Callee;
    Text += "\n" + list(S.Is, S.Time, S.Label, To, Object, Interface, Method,
                        Deadline, Delay, Back);
    for (const Assignment &Each : S.Assignments)
      Text += expr(*Each.Target);
    for (const Expr *Operand : S.Operands)
      Text += expr(*Operand);
    for (const Exit &Way : S.Exits)
      Text += list(Way.Next);
  }

  static bool isChain(const Expr &E) {
    return E.applies(Operator::And) || E.applies(Operator::Or);
  }

  void operands(const Expr &E, std::vector<std::string> &Parts) {
    for (const Expr *Operand : E.Operands)
      if (isChain(E) && Operand->applies(E.Source->Op))
        operands(*Operand, Parts);
      else
        Parts.push_back(expr(*Operand));
  }

  unsigned field(unsigned Slot) {
    Fields.push_back(Slot);
    return !Renamed ? 0 : Renamed->count(Slot) ? Renamed->at(Slot) : Slot;
  }

  std::string expr(const Expr &E) {
    [[maybe_unused]] const auto &[Kind, Op, Loc, Value, Word, Qualifier,
                                  Operands] = *E.Source;
    std::vector<std::string> Parts;
    operands(E, Parts);
    if (isChain(E))
      llvm::sort(Parts);
    unsigned Slot = E.Is == Expr::Kind::Field ? field(E.Slot) : E.Slot;
    return "(" + list(E.Is, Kind, Op, Value, Slot, llvm::join(Parts, "")) + ")";
  }

  const Swap *Renamed;
};

} // namespace

/// Whether nothing tells the methods apart from outside the class's code: no
/// question about a line or a field, and no automaton that we did not write.
/// Division rules the search out as well, since it makes `&&` depend on order.
static bool mayHaveTwins(const System &Sys, const Wishes &Asked) {
  const Object &O = Sys.Objects.front();
  bool Plain = !Sys.IsTogether && !Asked.ReachLine && !Asked.Deadlock &&
               !Asked.Best && Asked.Latencies.empty() && O.Ranks &&
               O.Code->Invariants.empty() &&
               llvm::none_of(Sys.P.Interfaces, [](const ast::Interface &I) {
                 return I.Drawn.has_value();
               });
  for (const Routine &R : O.Code->Routines)
    for (const Statement &S : R.Statements) {
      Plain &= S.Is != Statement::Kind::Assert;
      for (const Expr *Operand : S.Operands)
        Operand->forEachPart([&](const Expr &E) { Plain &= !E.divides(); });
    }
  return Plain;
}

/// The methods that only one pattern calls, which fixes each instant.
static std::map<RoutineId, std::string> fixedPatterns(const System &Sys) {
  const Object &O = Sys.Objects.front();
  llvm::StringMap<unsigned> Annotated;
  for (const ast::Super &Named : O.Code->Source->Implements)
    for (const ast::Interface *I :
         Sys.Index.lineage(*Sys.Index.interface(Named.Name)))
      for (const ast::Operation &Op : I->Operations)
        Annotated[Op.Name] += Op.Arrives || Op.Never;

  std::map<RoutineId, std::string> Patterns;
  for (const Source &From : O.Sources) {
    const auto &[First, Every, Jitter] = From.When;
    const Call &Made = O.Calls[From.Calls];
    if (From.When.hasFixedTicks() && !Jitter &&
        Annotated.lookup(O.routine(From.Calls).name()) == 1)
      Patterns[Made.Runs] = list(First, Every, Made.Deadline);
  }
  Patterns.erase(O.Code->Init);
  Patterns.erase(O.Code->Run);
  for (const Route &Way : O.Routes)
    if (Way.Callee)
      Patterns.erase(O.Calls[Way.As].Runs);
  return Patterns;
}

/// The swap of fields that makes twins of two methods of the same shape. Plain
/// has each method's signature with its own fields.
static std::optional<Swap> findSwap(const Class &Code,
                                    const Table<RoutineId, Signature> &Plain,
                                    RoutineId First, RoutineId Second) {
  Swap Pairs;
  for (auto [X, Y] : llvm::zip(Plain[First].Fields, Plain[Second].Fields)) {
    const Variable &One = Code.Fields[X], &Other = Code.Fields[Y];
    if (Pairs.try_emplace(X, Y).first->second != Y ||
        Pairs.try_emplace(Y, X).first->second != X ||
        list(One.Initial, One.Values) != list(Other.Initial, Other.Values))
      return std::nullopt;
  }
  for (unsigned Slot : Plain[First].Fields)
    if (Pairs.count(Slot) && Pairs.at(Slot) == Slot)
      Pairs.erase(Slot);
  auto IsSwapped = [&](unsigned Slot) { return Pairs.count(Slot); };
  for (RoutineId Id : Plain.ids()) {
    RoutineId Image = Id == First ? Second : Id == Second ? First : Id;
    if (Image == Id && llvm::none_of(Plain[Id].Fields, IsSwapped))
      continue;
    if (Signature(Code.Routines[Id], &Pairs).Text != Plain[Image].Text)
      return std::nullopt;
  }
  return Pairs;
}

Twins core::findTwins(const System &Sys, const Wishes &Asked) {
  // Each candidate costs a pass over the class, and no search gets this far.
  constexpr size_t MostCandidates = 64;
  Twins Found;
  if (!mayHaveTwins(Sys, Asked))
    return Found;
  const Class &Code = *Sys.Objects.front().Code;
  // For each pattern and shape, the last such method and its group of twins.
  std::map<std::string, std::pair<RoutineId, size_t>> Last;
  const Swap None;
  Table<RoutineId, Signature> Plain;
  size_t Tried = 0;
  for (const auto &[Id, Pattern] : fixedPatterns(Sys)) {
    if (++Tried > MostCandidates)
      break;
    auto &[Before, Group] =
        Last[Pattern + " " + Signature(Code.Routines[Id], nullptr).Text];
    if (Before && Plain.empty())
      for (const Routine &Each : Code.Routines)
        Plain.emplace_back(Each, &None);
    if (std::optional<Swap> Fields =
            Before ? findSwap(Code, Plain, Before, Id) : std::nullopt) {
      Found.Pairs.push_back({Before, Id, *Fields});
    } else {
      Group = Found.Groups.size();
      Found.Groups.emplace_back();
    }
    Found.Groups[Group].push_back(Id);
    Before = Id;
  }
  llvm::erase_if(Found.Groups,
                 [](const auto &Group) { return Group.size() == 1; });
  return Found;
}
