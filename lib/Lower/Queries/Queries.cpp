// Writes each question as a query, with the premises that its answer rests on.

#include "Queries/Queries.h"

#include "Emit/Abs.h"

using namespace creol;
using namespace creol::lower;
using cta::QueryKind;
using llvm::StringRef;
using llvm::Twine;
using Kind = Question::Kind;
namespace claim = core::claim;
namespace figure = core::figure;

namespace {

class Queries {
public:
  Queries(const Plan &Whole, const EmittedMethods &Methods, NetworkBuilder &B)
      : Whole(Whole), Methods(Methods), B(B), Actors(B.Names.Actors) {}
  void emit();

private:
  void ask(claim::Deadlines Asked);
  void ask(claim::Compatible);
  void ask(claim::NoCycle);
  void ask(claim::Assertion Asked);
  void ask(claim::Invariant Asked);
  void ask(claim::Unreached Asked);
  void ask(claim::NoDeadlock);
  void ask(figure::PeakQueue Asked);
  void ask(figure::WorstResponse Asked);
  void ask(figure::BestResponse Asked);
  void ask(figure::Latency Asked);
  void premises();

  cta::Query &add(const Twine &Name, QueryKind Form, Term Predicate,
                  Question Meaning, const Twine &Comment);
  void premise(const Twine &Name, Term Bad, Question Meaning,
               const Twine &Comment);
  void never(const Twine &Name, Term Bad, Term MaybeBad, Question Meaning,
             const Twine &Comment);

  QuestionId nextId() const { return {uint32_t(B.Key.Questions.size())}; }
  Term scheduler(ObjectId Of, StringRef Location) const {
    ProcessId Id = B.Key.Objects[Of.Value].SchedulerProcess;
    return B(B.Model.Instances[Id.Value].Name).member(Location);
  }
  Term at(MethodRef M, Point At) const {
    return B(Methods.at(M).Process).member(Methods.at(M).Locations[At]);
  }
  /// Holds at the end of an activation.
  Term ends(MethodRef M) const {
    return B(Methods.at(M).Process).member("done") &&
           B("complete")[B.party(Actors[M.Object])];
  }
  Term certain() const { return Whole.Guesses ? !B("guessed") : B.truth(true); }
  Term running(ObjectId In, const char *Array) const {
    Term Self = B.party(Actors[In]);
    return B(Array)[Self][B("run")[Self]];
  }

  const Plan &Whole;
  const EmittedMethods &Methods;
  NetworkBuilder &B;
  const Table<ObjectId, Actor> &Actors;
  /// The question whose queries are being written.
  core::QuestionId Current;
  /// How many WorstResponse questions each method has.
  std::map<MethodRef, unsigned> Responses;
};

} // namespace

static Question question(Kind Asks, ObjectId Of = {0}, StringRef Text = "",
                         SourceLoc Loc = {}, ast::ExprId Condition = {}) {
  return {Asks, false, Of.Value, Text.str(), Loc, {}, Condition};
}

/// The variant of a question that also counts the runs with a guess.
static Question doubtful(Question Meaning, QuestionId Primary) {
  Meaning.Doubtful = true;
  Meaning.Primary = Primary;
  return Meaning;
}

cta::Query &Queries::add(const Twine &Name, QueryKind Form, Term Predicate,
                         Question Meaning, const Twine &Comment) {
  cta::Query &Q = B.Model.Queries.emplace_back();
  Q.Name = B.freshName(Name);
  Q.Kind = Form;
  if (!Predicate.isTrue() || Form != QueryKind::Sup)
    Q.Predicate = Predicate.id();
  Q.Comment = Comment.str();
  Meaning.Id = nextId();
  if (!Meaning.isPremise())
    Meaning.Serves = Current;
  if (Meaning.Doubtful)
    B.Key.Questions.at(Meaning.Primary.Value).DoubtfulVariant = Meaning.Id;
  B.Key.Questions.push_back(std::move(Meaning));
  return Q;
}

void Queries::premise(const Twine &Name, Term Bad, Question Meaning,
                      const Twine &Comment) {
  add(Name, QueryKind::Always, !Bad, std::move(Meaning), Comment).Premise =
      true;
}

/// Bad holds only on runs that owe nothing to abstracted data. If abstraction
/// adds runs or makes MaybeBad weaker, a premise covers the rest.
void Queries::never(const Twine &Name, Term Bad, Term MaybeBad,
                    Question Meaning, const Twine &Comment) {
  QuestionId Primary = nextId();
  add(Name, QueryKind::Always, !(Bad && certain()), Meaning, Comment);
  if (Whole.Guesses || Bad.id() != MaybeBad.id())
    premise(Name + "_whatever_data", MaybeBad, doubtful(Meaning, Primary),
            Comment + " That is so whatever the abstracted data.");
}

/// Whether a queue of the paper's bound overflows only if a deadline is missed.
/// Its argument needs each waiting call to have all of its time still to run.
static bool overflowIsMiss(const Plan &Whole, const Actor &A) {
  std::optional<int64_t> Bound = Whole.Asked.QueueBounds[A.Id];
  return Bound && Whole.Queue >= *Bound && Whole.isAtomic() &&
         !Whole.Sys.InclusiveDeadlines && !Whole.Guesses && !Whole.CountsLaps &&
         Whole.Faults.empty() &&
         llvm::all_of(A.Methods,
                      [](const NamedRoutine &R) { return R.Subtasks.empty(); });
}

void Queries::ask(claim::Deadlines Asked) {
  const Actor &A = Actors[Asked.Of];
  Term Missed = scheduler(A.Id, "Error");
  size_t First = B.Model.Queries.size();
  never(A.Prefix + "deadlines", Missed, Missed, question(Kind::Deadlines, A.Id),
        "No call of " + A.Is.Name + " misses its deadline.");
  // Runs go on past a miss, and may then fill the queue in every order.
  B.Model.Queries[First].Decisive = true;

  bool IsMiss = overflowIsMiss(Whole, A);
  add(A.Prefix + "queue_suffices", QueryKind::Always, !scheduler(A.Id, "Full"),
      question(Kind::Room, A.Id),
      "The queue of " + A.Is.Name + " never overflows. " +
          (IsMiss ? "At this length, an overflow means a missed deadline."
                  : "If it does, lower again with a larger --queue."))
      .Premise = !IsMiss;
}

void Queries::ask(claim::Compatible) {
  Term Broken = B("breach") != 0;
  never("compatible", Broken, Broken, question(Kind::Compatible),
        "The objects keep each other's contracts.");
}

void Queries::ask(claim::NoCycle) {
  Term Cycle = B.call("blockEachOther", {});
  never("no_cycle", Cycle, Cycle, question(Kind::Cycle),
        "No objects hold their processors for each other's replies.");
}

void Queries::premises() {
  auto Fault = [&](Kind Asks, const char *Name, const char *Code,
                   const char *Comment) {
    if (Whole.Faults.count(Asks) || (Asks == Kind::Laps && Whole.CountsLaps))
      premise(Name, B("fault") == B(Code), question(Asks), Comment);
  };
  Fault(Kind::Range, "in_range", "OUT_OF_RANGE",
        "No integer leaves its range.");
  Fault(Kind::Division, "divisible", "DIVISION_BY_ZERO",
        "Nothing is divided by zero.");
  Fault(Kind::Label, "labels_sent", "UNSENT_LABEL",
        "No label is read before it is sent.");
  Fault(Kind::Tickets, "tickets_suffice", "OUT_OF_TICKETS",
        "There are tickets for all calls in flight. If not, lower again with a "
        "larger --queue.");
  Fault(Kind::Laps, "time_passes", "TIME_STOPS",
        "No loop goes round more than --laps times at one instant.");

  if (Whole.MayStall)
    premise("nothing_refused", stallCondition(B), question(Kind::Stall),
            "No interface or policy refuses a call, or stops time.");
  for (const core::Note &Gap : Whole.Asked.Gaps)
    premise("complete_model", B.truth(true),
            question(Kind::Gap, {0}, Gap.Text, Gap.Loc),
            "Line " + Twine(Gap.Loc.Line) + ": " + Gap.Text + ".");
}

void Queries::ask(claim::Assertion Asked) {
  const Actor &A = Actors[Asked.In.Object];
  const Statement &S = B.Sys[Asked.In][Asked.At];
  const core::Expr &Holds = *S.Condition;
  SourceLoc Loc = S.Source->Loc;
  Term Self = B.party(A);
  Abs Read(B, A, &B.Names[Asked.In], Self, B("run")[Self]);
  Term There = at(Asked.In, Asked.At) && Read.defined(Holds);
  // Of what a condition reads, only a reply can change during the statement.
  Term Ends = S.LabelsRead.empty() ? B.truth(true) : B("c")[Self] >= S.Time.Low;
  Term Fails = There && !Read.may(Holds) && Ends;
  never(A.Prefix + "assert_" + Twine(Loc.Line), Fails,
        Holds.HasUnknown ? There && !Read.must(Holds) && Ends : Fails,
        question(Kind::Assertion, A.Id, "", Loc, S.Source->Condition),
        "The assertion at line " + Twine(Loc.Line) + " holds.");
}

void Queries::ask(claim::Invariant Asked) {
  const Actor &A = Asked.Of ? Actors[Asked.Of] : Actors.front();
  const ast::Invariant &I = *Asked.Holds->Source;
  const core::Expr &Holds = *Asked.Holds->Condition;
  Abs Read(B, A, nullptr, B.party(A), B(0));
  Term Fails = !(Read.defined(Holds) && Read.may(Holds));
  ObjectId Of = Asked.Of ? Asked.Of : ObjectId{uint32_t(Actors.size())};
  never("invariant", Fails,
        Holds.HasUnknown ? !(Read.defined(Holds) && Read.must(Holds)) : Fails,
        question(Kind::Invariant, Of, I.Text, {}, I.Condition),
        "Always " + I.Text + ".");
}

void Queries::ask(claim::Unreached Asked) {
  SourceLoc Loc = Whole.Asked.Questions[Current].Loc;
  std::vector<Term> Places;
  for (const Actor &A : Actors)
    for (const NamedRoutine &R : A.Methods)
      for (Point At : R.Code.pointsOnLine(Loc))
        Places.push_back(at(R.Id, At));

  Term InTime = B.truth(true);
  std::string Name = "reach_" + std::to_string(Loc.Line);
  std::string Comment = "Some run reaches line " + std::to_string(Loc.Line);
  if (std::optional<int64_t> Limit = Asked.Within) {
    B.Model.Globals.push_back(B.clock("now", "Never reset."));
    InTime = B("now") <= *Limit;
    Comment += " by time " + std::to_string(*Limit);
  }
  Question Meaning = question(Kind::Reach, {0}, "", Loc);
  QuestionId Primary = nextId();
  add(Name, QueryKind::Possibly, B.anyOf(Places) && certain() && InTime,
      Meaning, Comment + ".");
  if (Whole.Guesses)
    add(Name + "_for_some_data", QueryKind::Possibly, B.anyOf(Places) && InTime,
        doubtful(Meaning, Primary), Comment + ", for some abstracted data.");
}

void Queries::ask(claim::NoDeadlock) {
  Question Meaning = question(Kind::Enabled);
  Meaning.Primary = nextId();
  Term Stuck = B("detector").member("Deadlock");
  never("no_deadlock", Stuck, Stuck, question(Kind::Deadlock),
        "No activation waits for something that can never happen.");

  // A run that is given up does not count as one that waits for ever.
  std::vector<Term> GivenUp = {B("fault") != 0};
  for (ObjectId Id : Actors.ids())
    GivenUp.push_back(scheduler(Id, "Error") || scheduler(Id, "Full"));
  auto Ends = [&](const Twine &Name, Term Waits, const Question &Asks,
                  const Twine &Comment) -> cta::Query & {
    cta::Query &Q = add(Name, QueryKind::LeadsTo, Waits, Asks,
                        Comment + " Only runs on which time goes on count.");
    Q.Divergent = true;
    Q.Consequent = (!Waits || B.anyOf(GivenUp)).id();
    return Q;
  };
  // After a breach, a drawing that is also a contract may have stopped calling.
  Term Certain =
      certain() && (Whole.BreachCutsRuns ? B("breach") == 0 : B.truth(true));
  Term Watched = B("watched") != B("UNSENT");
  Ends("none_stuck", B.call("watchedIsDisabled", {}) && Certain, Meaning,
       "Each activation that waits is enabled again.");
  Meaning.Asks = Kind::Resumed;
  QuestionId Primary = nextId();
  Ends("waits_end", Watched && Certain, Meaning,
       "Each activation that waits goes on.");
  if (Whole.Guesses)
    Ends("waits_end_whatever_data", Watched, doubtful(Meaning, Primary),
         "That is so whatever the abstracted data.")
        .Premise = true;
}

void Queries::ask(figure::PeakQueue Asked) {
  const Actor &A = Actors[Asked.Of];
  Term Self = B.party(A), Alive = B("tail")[Self];
  if (!Whole.Trips.empty())
    Alive = Alive - B.call("comingCalls", Self);
  if (A.Code.Init && A.Code.Routines[A.Code.Init].Source->Implicit) {
    Term Slot = B.op("init").apply(cta::Operator::Remainder, B("MAX"));
    Alive = Alive - (B("q")[Self][Slot] == B.op("init")).choose(B(1), B(0));
  }
  add(A.Prefix + "peak_queue", QueryKind::Sup, B.truth(true),
      question(Kind::Peak, A.Id), "The most activations alive at once.")
      .Values = {Alive.id()};
}

void Queries::ask(figure::WorstResponse Asked) {
  ObjectId In = Asked.Of.Object;
  const std::string &Method = B.Sys[Asked.Of].name();
  std::string Name = Actors[In].Prefix + "response_" + Method;
  std::string Comment = "The worst response of " + Method;
  Term Ends = ends(Asked.Of) && running(In, "timed");
  if (Responses.at(Asked.Of) > 1) {
    Name += "_" + std::to_string(*Asked.Deadline);
    Comment += ", when its deadline is " + std::to_string(*Asked.Deadline);
    Ends = Ends && running(In, "d") == *Asked.Deadline;
  }
  Question Meaning = question(Kind::Response, In, Method);
  Meaning.Deadline = Asked.Deadline;
  add(Name, QueryKind::Sup, Ends, Meaning, Comment + ".").Values = {
      running(In, "x").id()};
}

void Queries::ask(figure::BestResponse Asked) {
  ObjectId In = Asked.Of.Object;
  const std::string &Method = B.Sys[Asked.Of].name();
  add(Actors[In].Prefix + "best_" + Method, QueryKind::Inf,
      ends(Asked.Of) && running(In, "timed"),
      question(Kind::BestResponse, In, Method),
      "The best response of " + Method + ".")
      .Values = {running(In, "x").id()};
}

void Queries::ask(figure::Latency Asked) {
  bool Least = Asked.IsLeast;
  std::string End = Least ? "least" : "greatest";
  std::string From = B.Sys.nameOf(Asked.From), To = B.Sys.nameOf(Asked.To);
  Question Meaning = question(
      Least ? Kind::LeastLatency : Kind::GreatestLatency, Asked.To.Object);
  Meaning.Latency = Asked.Position;
  add(End + "_" + From + "_" + To, Least ? QueryKind::Inf : QueryKind::Sup,
      ends(Asked.To) && running(Asked.To.Object, "marked") &&
          B("origin") == Whole.origin(Asked.From),
      Meaning, "The " + End + " latency from " + From + " to " + To + ".")
      .Values = {B("latency").id()};
}

void Queries::emit() {
  const auto &Questions = Whole.Asked.Questions;
  // The premises follow the claims that are always asked.
  core::QuestionId LastAlways;
  for (core::QuestionId Id : Questions.ids()) {
    const core::Question &Q = Questions[Id];
    if (Q.as<claim::Deadlines>() || Q.as<claim::NoCycle>())
      LastAlways = Id;
    if (const auto *Response = Q.as<figure::WorstResponse>())
      ++Responses[Response->Of];
  }
  auto Ask = [this](auto Asked) { ask(Asked); };
  for (core::QuestionId Id : Questions.ids()) {
    Current = Id;
    core::match(Questions[Id].Asks,
                [&](const auto &Group) { core::match(Group, Ask); });
    if (Id == LastAlways)
      premises();
  }
}

void lower::emitQueries(const Plan &Whole, const EmittedMethods &Methods,
                        NetworkBuilder &B) {
  Queries(Whole, Methods, B).emit();
}
