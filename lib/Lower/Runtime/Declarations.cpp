// The global declarations: the constants and tables of this program, between
// the parts that are the same for all programs.

#include "Runtime/Runtime.h"

#include "Emit/Abs.h"

#include "creol/Support/Limits.h"

using namespace creol;
using namespace creol::lower;
using llvm::StringRef;

namespace {

class Globals {
public:
  Globals(const Plan &Whole, NetworkBuilder &B) : Whole(Whole), B(B) {
    measure();
  }
  void emit();

private:
  void measure();
  void sizes();
  void switches();
  void names();
  void tables();
  void state();
  void fields();
  void trips();
  void marks();
  void enabling(StringRef Name, bool Optimistic, StringRef Comment);
  void isDrawn();
  void services();
  bool hasPromises() const { return B.Sys.IsTogether || !Whole.Trips.empty(); }

  void add(cta::Decl D) { B.Model.Globals.push_back(std::move(D)); }
  void constant(StringRef Name, int64_t Value, StringRef Comment = "") {
    add(B.constant(Name, Value, Comment));
  }
  /// An array with one element for each object.
  template <typename Function>
  void perObject(cta::TypeId Element, StringRef Name, Function Initial,
                 StringRef Comment) {
    std::vector<Term> Values;
    for (const Actor &A : B.Names.Actors)
      Values.push_back(Initial(A));
    add(B.variable(B.array(Element, B("nSched")), Name, B.list(Values),
                   Comment));
  }
  /// One with an element for each task of each object. Of gets the task's
  /// method, which is none if the object lacks it.
  template <typename Function>
  void perTask(cta::TypeId Element, Term Tasks, StringRef Name, Function Of,
               StringRef Comment) {
    auto Row = [&](const Actor &A) {
      std::vector<Term> Values;
      for (const Task &T : B.Names.Tasks)
        Values.push_back(Of(MethodRef{A.Id, A.routine(T.Method)}));
      return B.list(Values);
    };
    perObject(B.array(B.constant(Element), Tasks), Name, Row, Comment);
  }

  const Plan &Whole;
  NetworkBuilder &B;
  size_t Labels = 0, Locals = 1, Tickets = 0, Scratch = 0, Held = 1;
  Range Values, Priorities;
};

} // namespace

void Globals::measure() {
  for (const Actor &A : B.Names.Actors) {
    Tickets = std::max(Tickets, A.HomeTickets.size());
    Held = std::max(Held, A.Is.HeldAs.size());
    for (const core::Routine &R : A.Code.Routines) {
      Labels = std::max<size_t>(Labels, R.labelCount());
      Locals = std::max(Locals, R.Variables.size());
      Priorities =
          core::hull(Priorities, {R.Source->Priority, R.Source->Priority});
      for (const core::Variable &V : R.Variables)
        Values = core::hull(Values, V.Values);
      for (const Statement &S : R.Statements)
        Scratch = std::max(Scratch, S.Assignments.size());
    }
  }
  if (Whole.Faults.count(Question::Kind::Tickets))
    Tickets += B.Options.SpareTickets.value_or(Whole.Queue - 1);
  else
    Tickets = 1;
}

void Globals::sizes() {
  Range Deadlines = Whole.DeadlineRange;
  constant("MAX", Whole.Queue, "The length of each queue.");
  constant("MSG", B.Names.TaskNames.size() - 1);
  constant("LBL", std::max(Labels, Tickets));
  constant("nObj", B.Names.PartyNames.size());
  constant("nSched", B.Names.Actors.size());
  constant("nLabels", Labels);
  constant("nLocals", Locals);
  constant("nTickets", Tickets);
  constant("nTrips", Whole.Trips.size());
  constant("nLatencies", Whole.Latencies.size());
  if (hasPromises())
    constant("nHeld", Held);
  if (Whole.CountsLaps) {
    constant("LAPS", B.Options.Laps, "See Watchdog.");
    constant("WINDOW", Whole.HasDrawings);
  }
  constant("DMIN", Deadlines.Low,
           "The ranges of deadlines, replies, locals and priorities.");
  constant("DMAX", Deadlines.High);
  constant("RMAX", Whole.LatestReply);
  constant("VMIN", Values.Low);
  constant("VMAX", Values.High);
  constant("PMIN", Priorities.Low);
  constant("PMAX", Priorities.High);
}

void Globals::switches() {
  auto Switch = [&](StringRef Name, bool Value, StringRef Comment) {
    add(B.variable(B.constant(B.type(cta::TypeKind::Bool)), Name,
                   B.truth(Value), Comment));
  };
  Switch("INCLUSIVE", B.Sys.InclusiveDeadlines,
         "Whether ending exactly at the deadline is in time.");
  Switch("ATOMIC", Whole.isAtomic(), "See Scheduler.");
  Switch("DRAWN_POLICY", Whole.DrawnPolicy, "");
  Switch("UNKNOWN_GUARDS", Whole.UnknownGuards,
         "Whether an `await` reads abstracted data.");
  Switch("HELPERS", Whole.HasHelpers,
         "Whether some call has no deadline of its own.");
  Switch("WATCH_WAITS", B.Options.Deadlock, "");
  Switch("EXPLORE_GUESSES", B.Options.ExploreGuesses, "");
}

void Globals::names() {
  for (unsigned Party = 0; Party != B.Names.PartyNames.size(); ++Party)
    constant(B.Names.PartyNames[Party], Party, Party ? "" : "The objects.");
  for (unsigned Task = 1; Task != B.Names.TaskNames.size(); ++Task)
    constant(B.Names.TaskNames[Task], Task,
             Task == 1 ? "The methods, and their subtasks." : "");
  StringRef Comment = "Where an activation keeps its locals and labels.";
  for (const Actor &A : B.Names.Actors)
    for (const NamedRoutine &R : A.Methods)
      for (unsigned Cell = 0; Cell != R.Cells.size(); ++Cell) {
        unsigned Variables = R.Code.Variables.size();
        constant(R.Cells[Cell], Cell < Variables ? Cell : Cell - Variables + 1,
                 std::exchange(Comment, ""));
      }
}

void Globals::tables() {
  auto Const = [&](StringRef Type) { return B.constant(B.type(Type)); };
  Term Tasks = B("MSG").apply(cta::Operator::Add, B(1));
  std::vector<Term> Methods = {B(0)};
  for (const Task &T : llvm::drop_begin(B.Names.Tasks))
    Methods.push_back(B.op(T.Method));
  add(B.variable(B.array(Const("task_t"), Tasks), "METHOD", B.list(Methods),
                 "The method that each task belongs to."));
  perTask(
      B.type("priority_t"), Tasks, "PRIORITY",
      [&](MethodRef M) { return B(M.Routine ? B.Sys[M].Source->Priority : 0); },
      "");

  perObject(
      Const("task_t"), "INIT",
      [&](const Actor &A) { return A.Code.Init ? B.op("init") : B(0); },
      "The start-up calls. Each row ends with 0.");
  auto StartUp = [&](cta::TypeId Type, StringRef Name, Term None, auto Of) {
    auto Row = [&](const Actor &A) {
      std::vector<Term> Calls;
      for (const core::Source &From : A.Is.Sources)
        if (From.Is == core::Source::Kind::StartUp)
          Calls.push_back(Of(A, A.Is.Calls[From.Calls]));
      Calls.resize(3, None);
      return B.list(Calls);
    };
    perObject(B.array(Type, B(3)), Name, Row, "");
  };
  StartUp(Const("task_t"), "STARTUP", B(0),
          [&](const Actor &A, const core::Call &C) {
            return B.op(A.Code.Routines[C.Runs].name());
          });
  StartUp(B.constant(B.type(cta::TypeKind::Bool)), "STARTUP_TIMED",
          B.truth(false), [&](const Actor &, const core::Call &C) {
            return B.truth(C.hasDeadline());
          });
  StartUp(Const("deadline_t"), "STARTUP_DEADLINE", B("DMIN"),
          [&](const Actor &, const core::Call &C) {
            return C.hasDeadline() ? B(C.Deadline) : B("DMIN");
          });
}

/// The variables that do not start at 0.
void Globals::state() {
  perObject(
      B.range(0, Whole.Queue), "run", [&](const Actor &) { return B("NONE"); },
      "The slot that has the processor.");
  perObject(
      B.type(cta::TypeKind::Bool), "complete",
      [&](const Actor &) { return B.truth(true); },
      "Whether `finish` ends the activation, or only suspends it.");
  perObject(
      B.array(B.type("deadline_t"), B("MAX")), "d",
      [&](const Actor &) {
        return B.list(std::vector<Term>(Whole.Queue, B("DMIN")));
      },
      "The deadline in each slot.");
  if (Scratch > 1)
    add(B.variable(B.array(B.meta(B.range(INT32_MIN, INT32_MAX)), B(Scratch)),
                   "scratch", std::nullopt,
                   "The values of a multiple assignment."));
}

void Globals::fields() {
  StringRef Comment = "The fields.";
  std::set<const core::Class *> Seen;
  for (const Actor &First : B.Names.Actors) {
    if (!Seen.insert(&First.Code).second)
      continue;
    for (unsigned Slot : First.FieldOrder) {
      const core::Variable &V = First.Code.Fields[Slot];
      perObject(
          isBool(V) ? B.type(cta::TypeKind::Bool)
                    : B.range(V.Values.Low, V.Values.High),
          First.Arrays[Slot],
          [&](const Actor &A) {
            const Actor &Like = &A.Code == &First.Code ? A : First;
            return B.literal(V, Like.Is.Initial[Slot].Low);
          },
          std::exchange(Comment, ""));
    }
  }
}

void Globals::trips() {
  perObject(
      B.constant(B.type(cta::TypeKind::Bool)), "RANKS_LATE",
      [&](const Actor &A) { return B.truth(!A.Is.Ranks); }, "See isPostponed.");
  if (Whole.Trips.empty())
    return B.addText("Runtime/NoTrips");

  StringRef Comment = "The sends that have a `@delay` or a `@back`, from 1 on.";
  auto Column = [&](cta::TypeId Type, StringRef Name, Term None, auto Of) {
    std::vector<Term> Rows = {None};
    for (const Trip &T : Whole.Trips)
      Rows.push_back(B(int64_t(Of(T))));
    add(B.variable(B.array(B.constant(Type), B(Rows.size())), Name,
                   B.list(Rows), std::exchange(Comment, "")));
  };
  auto Flag = [&](StringRef Name, auto Of) {
    Column(B.type(cta::TypeKind::Bool), Name, B(0), Of);
  };
  auto Time = [&](StringRef Name, auto Of) {
    Column(B.type("window_t"), Name, B(0), Of);
  };
  Flag("HAS_DELAY", [](const Trip &T) { return T.Sent.Delay.has_value(); });
  Time("DELAY_MIN", [](const Trip &T) { return T.Sent.delay().Low; });
  Time("DELAY_MAX", [](const Trip &T) { return T.Sent.delay().High; });
  Flag("HAS_BACK", [](const Trip &T) { return T.Sent.Back.has_value(); });
  Time("BACK_MIN", [](const Trip &T) { return T.Sent.back().Low; });
  Time("BACK_MAX", [](const Trip &T) { return T.Sent.back().High; });

  Comment =
      "What contracts hear of them, and what is left of the deadline then.";
  Flag("IS_HEARD", [](const Trip &T) { return bool(T.Way.Over); });
  Column(B.type("object_t"), "SENDER", B(0),
         [](const Trip &T) { return T.From.Value; });
  Column(B.range(0, Held - 1), "HELD_AS", B(0), [&](const Trip &T) {
    const Actor &Callee = B.Names.Actors[T.Way.Callee];
    return T.Way.Over ? Callee.heldAs(B.Sys[T.Way.Over].Via) : 0;
  });
  Column(B.type("deadline_t"), "MOST_LEFT", B("DMIN"),
         [](const Trip &T) { return T.left().High; });
  Column(B.type("deadline_t"), "LEAST_LEFT", B("DMIN"),
         [](const Trip &T) { return T.left().Low; });
  B.addText("Runtime/Trips");
}

void Globals::marks() {
  if (Whole.Latencies.empty())
    return B.addText("Runtime/NoMarks");
  Term Tasks = B(B.Names.Tasks.size());
  perTask(
      B.range(0, Whole.Latencies.size()), Tasks, "ORIGIN",
      [&](MethodRef M) { return B(Whole.origin(M)); },
      "The first latency that starts at each method, or 0.");
  perTask(
      B.type(cta::TypeKind::Bool), Tasks, "ON_PATH",
      [&](MethodRef M) { return B.truth(Whole.OnLatencyPaths.count(M)); }, "");
  constant("PARKED", limits::TimeConstant + 1);
  B.addText("Runtime/Marks");
}

void Globals::enabling(StringRef Name, bool Optimistic, StringRef Comment) {
  std::vector<cta::StmtId> Body;
  for (const Actor &A : B.Names.Actors)
    for (const NamedRoutine &R : A.Methods) {
      Abs Read(B, A, &R, B("self"), B("slot"));
      for (auto [At, Task] : R.Subtasks)
        if (const core::Expr *Guard = R.Code[At].Exits[0].Guard)
          Body.push_back(B.when(
              B("msg") == B.taskName(Task),
              {B.yield(Optimistic ? Read.may(*Guard) : Read.must(*Guard))}));
    }
  Body.push_back(B.yield(B.truth(true)));
  add(B.function(B.type(cta::TypeKind::Bool), Name,
                 {binding("msg", B.type("task_t")),
                  binding("self", B.type("object_t")),
                  binding("slot", B.type("slot_t"))},
                 std::move(Body), Comment));
}

void Globals::isDrawn() {
  std::vector<Term> Calls;
  for (const Actor &A : B.Names.Actors)
    for (const auto &[To, Replies] : Whole.Env[A].Drawn)
      Calls.push_back(B("m") == B.op(To.first) &&
                      B("k") == B.party(To.second) && B("self") == B.party(A));
  add(B.function(
      B.type(cta::TypeKind::Bool), "isDrawn",
      {binding("m", B.type("task_t")), binding("k", B.type("party_t")),
       binding("self", B.type("object_t"))},
      {B.yield(B.anyOf(Calls))}, "Whether a drawn interface takes this call."));
}

void Globals::services() {
  if (Whole.CallsOutside || Whole.AwaitsOutside) {
    isDrawn();
    B.addText("Environment/Outside");
    B.addProcess("outside", "Outside", {}, meaning(Process::Kind::Outside));
  }
  if (Whole.AwaitsOutside) {
    B.addText("Environment/Reply");
    for (const Actor &A : B.Names.Actors)
      for (size_t Ticket = 1; !A.HomeTickets.empty() && Ticket <= Tickets;
           ++Ticket) {
        Process Meaning = meaning(Process::Kind::Replier, A);
        Meaning.Ticket = Ticket;
        B.addProcess("reply_" + A.Prefix + llvm::Twine(Ticket), "Reply",
                     {B.party(A), B(Ticket)}, std::move(Meaning));
      }
  }
  if (!Whole.Trips.empty())
    B.addText("Runtime/Courier");
  std::set<ObjectId> Reached;
  for (const Trip &T : Whole.Trips)
    Reached.insert(T.Way.Callee);
  for (const Actor &A : B.Names.Actors)
    if (Reached.count(A.Id))
      B.addProcess(A.Prefix + "courier", "Courier", B.party(A),
                   meaning(Process::Kind::Courier, A));
  if (Whole.CountsLaps) {
    B.addText("Runtime/Watchdog");
    B.addProcess("watchdog", "Watchdog", {}, meaning(Process::Kind::Watchdog));
  }
}

void Globals::emit() {
  sizes();
  switches();
  names();
  B.addText("Runtime/Types");
  tables();
  state();
  fields();
  B.addText("Runtime/Activations");
  B.addText(Whole.CountsLaps ? "Runtime/ZenoCheck" : "Runtime/NoZenoCheck");
  enabling("isEnabled", B.Sys.P.AssumeEnabled,
           "The enabling condition of each task.");
  if (B.Options.MethodsOnly && !hasPromises())
    return;
  enabling("mayBeEnabled", true, "The same, if abstracted data is kind.");
  trips();
  marks();
  B.addText("Runtime/Queue");
  if (hasPromises())
    B.addText("Environment/Promises");
  if (!B.Options.MethodsOnly)
    services();
}

/// An empty function stands in for a part that this model lacks. UPPAAL warns
/// of each call of one, so they go, with their calls.
static void dropStandIns(cta::Model &M) {
  llvm::StringSet<> Empty;
  llvm::erase_if(M.Globals, [&](const cta::Decl &D) {
    return D.Kind == cta::DeclKind::Function && M[D.Body].Body.empty() &&
           Empty.insert(D.Var.Name).second;
  });
  auto IsIdle = [&](cta::ExprId E) {
    return M[E].Kind == cta::ExprKind::Call && Empty.count(M[E].Text);
  };
  auto IsIdleStmt = [&](cta::StmtId S) {
    return M[S].Kind == cta::StmtKind::Eval && M[S].Value && IsIdle(M[S].Value);
  };
  for (cta::StmtId Id = {0}; Id.Value != M.Stmts.size(); ++Id.Value) {
    cta::Stmt &S = M.Stmts[Id];
    if (S.Kind == cta::StmtKind::Block)
      llvm::erase_if(S.Body, IsIdleStmt);
    for (cta::StmtId Branch : S.Body)
      if (IsIdleStmt(Branch))
        M.Stmts[Branch] = {};
  }
  for (cta::Template &T : M.Templates)
    for (cta::Edge &E : T.Edges)
      llvm::erase_if(E.Updates, IsIdle);
}

void lower::emitDeclarations(const Plan &Whole, NetworkBuilder &B) {
  Globals(Whole, B).emit();
  dropStandIns(B.Model);
}
