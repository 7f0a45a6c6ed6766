// The automata of annotated operations, which make their calls.

#include "Environment/Protocol.h"

using namespace creol;
using namespace creol::lower;
using ast::Operation;

namespace {

class ArrivalBuilder {
public:
  ArrivalBuilder(NetworkBuilder &B, const Turn &Order, const Operation &Op,
                 Protocol &Out)
      : B(B), Order(Order), Op(Op), Pattern(core::Arrivals::of(*Op.Arrives)),
        Out(Out), T(Out.Automaton), ClockName(B.freshName("since_" + Op.Name)),
        Clock(B(ClockName)) {}
  void build();

private:
  unsigned location(llvm::StringRef Name, Range Stay);
  Term after(Range Stay) const {
    return Stay.Low ? Clock >= Stay.Low : B.truth(true);
  }
  Term countDueCalls(unsigned Waiting);
  void edge(unsigned From, unsigned To, Term Guard, Action::Kind Is,
            std::vector<Term> Updates);

  NetworkBuilder &B;
  const Turn &Order;
  const Operation &Op;
  const core::Arrivals Pattern;
  Protocol &Out;
  cta::Template &T;
  std::string ClockName;
  Term Clock;
};

} // namespace

unsigned ArrivalBuilder::location(llvm::StringRef Name, Range Stay) {
  unsigned Added = addLocation(T, Name, cta::Urgency::Normal, originAt(Op.Loc));
  if (Stay.isBounded())
    T.Locations[Added].Invariant = (Clock <= Stay.High).id();
  return Added;
}

void ArrivalBuilder::edge(unsigned From, unsigned To, Term Guard,
                          Action::Kind Is, std::vector<Term> Updates) {
  Action Does;
  Does.Is = Is;
  if (Is != Action::Kind::Boot)
    Does.Method = Op.Name;
  if (Is == Action::Kind::Input) {
    Does.Deadline = Op.Arrives->Deadline;
    Updates.push_back(B("deadline").becomes(Op.Arrives->Deadline));
    Guard = Order.Guard.value_or(B.truth(true)) && Guard;
    llvm::append_range(Updates, Order.Updates);
    if (!Pattern.gap())
      Updates.push_back(B.call("mayHaveWaited", B.truth(true)));
  }
  EdgeBuilder(T, From, To, Guard,
              Is == Action::Kind::PeriodEnd
                  ? originOf(EdgeKind::PeriodEnd, Op.Loc)
                  : originAt(Op.Loc))
      .update(Updates);
  Out.Actions.push_back(Does);
  Out.Alphabet.insert(Does.name());
}

/// With more jitter than a period, several calls can be due. They are alike, so
/// the oldest comes first. Returns the update that makes another one due.
Term ArrivalBuilder::countDueCalls(unsigned Waiting) {
  using cta::Operator;
  int64_t Period = Pattern.gap();
  T.Locals.push_back(B.variable(B.range(0, Pattern.Jitter / Period + 1),
                                B.freshName("due_" + Op.Name)));
  Term Due = B(T.Locals.back().Var.Name);
  Term Oldest =
      B(Pattern.Jitter + Period) - Due.apply(Operator::Multiply, B(Period));
  T.Locations[Waiting].Invariant =
      (Clock <= B(Period).apply(Operator::Min, Oldest)).id();
  edge(Waiting, Waiting, Due > 0, Action::Kind::Input, {Due.decrement()});
  return Due.increment();
}

void ArrivalBuilder::build() {
  using Kind = Action::Kind;
  const Range &First = Pattern.First, &Every = Pattern.Every;
  T.Locals.push_back(B.clock(ClockName));
  unsigned Off = addLocation(T, "off"), Waiting = location("waiting", Every);

  // With jitter the period ends silently, and the call comes up to J later.
  std::vector<Term> Restart = {Clock.becomes(0)};
  unsigned Elapsed = Waiting;
  if (Pattern.overlaps())
    Restart.push_back(countDueCalls(Waiting));
  else if (Pattern.Jitter)
    Elapsed = location("due", {0, Pattern.Jitter});
  Kind AtPeriod = Pattern.Jitter ? Kind::PeriodEnd : Kind::Input;
  edge(Waiting, Elapsed, after(Every), AtPeriod, Restart);
  if (Elapsed != Waiting)
    edge(Elapsed, Waiting, B.truth(true), Kind::Input, {});

  // If the first wait is the end of an ordinary one, it needs no location, and
  // the states before the first call cover those after it.
  bool SameWidth = First.isBounded() && Every.isBounded()
                       ? First.High - First.Low == Every.High - Every.Low
                       : First.isBounded() == Every.isBounded();
  if (SameWidth && First.Low <= Every.Low) {
    edge(Off, Waiting, B.truth(true), Kind::Boot,
         {Clock.becomes(Every.Low - First.Low)});
    return;
  }
  unsigned Early = location("first", First);
  edge(Off, Early, B.truth(true), Kind::Boot, {Clock.becomes(0)});
  edge(Early, Elapsed, after(First), AtPeriod, Restart);
}

Protocol lower::annotatedProtocol(NetworkBuilder &B, const ast::Interface &I,
                                  const Operation &Op, const Turn &Order) {
  Protocol Out;
  Out.Source = I.Name;
  Out.Loc = Op.Loc;
  Out.Trusted = true;
  Out.Automaton.Name = I.Name + "_" + Op.Name;
  Out.Alphabet.insert({Action::Kind::Input, Op.Name, 0});
  if (Op.Arrives) {
    Out.Deadlines.insert(Op.Arrives->Deadline);
    Out.Gapless = Op.Arrives->Every.Low == 0;
    ArrivalBuilder(B, Order, Op, Out).build();
  } else {
    addLocation(Out.Automaton, "never");
  }
  return Out;
}
