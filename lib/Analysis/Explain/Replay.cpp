#include "Replay.h"

#include "creol/Support/Invariant.h"

#include "llvm/ADT/Hashing.h"
#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::analysis;
using llvm::ArrayRef;
using llvm::StringRef;
using lower::EdgeKind;
using lower::Process;
using lower::Slot;

std::string analysis::excerpt(const Diagnostics &Files, SourceLoc Loc) {
  StringRef Rest = Files.lineText(Loc).substr(std::max(Loc.Column, 1u) - 1);
  size_t End = 0;
  for (int Depth = 0; End != Rest.size(); ++End) {
    StringRef Here = Rest.substr(End), Pair = Here.take_front(2);
    StringRef Word =
        Here.take_while([](char C) { return llvm::isAlnum(C) || C == '_'; });
    bool Closes =
        End && llvm::isSpace(Rest[End - 1]) &&
        llvm::is_contained(ArrayRef<StringRef>({"then", "else", "do", "fi",
                                                "od", "end", "op", "with"}),
                           Word);
    if (Pair == "/*" || Pair == "//" || Pair == "--" ||
        (!Depth && (Here[0] == ';' || Pair == "[]" || Closes)))
      break;
    Depth += (Here[0] == '(') - (Here[0] == ')');
  }
  std::string Text = Rest.take_front(End).trim().str();
  for (char &C : Text)
    if (static_cast<unsigned char>(C) < ' ')
      C = ' ';
  return Text;
}

Run analysis::upToEndOf(Run Whole, unsigned Who) {
  auto Last = llvm::find_if(Whole.Events, [&](const Event &E) {
    return E.Is == Event::Kind::End && E.Who == Who;
  });
  CREOL_CHECK(Last != Whole.Events.end(), "the end of " + Whole.name(Who));
  Whole.End = Last->Time;
  Whole.Events.erase(Last + 1, Whole.Events.end());
  Whole.Activations.resize(llvm::count_if(
      Whole.Events, [](const Event &E) { return E.Is == Event::Kind::Call; }));
  return Whole;
}

Replay::Replay(const TraceContext &In, const engine::Trace &Trace) : In(In) {
  for (const engine::Layout::Cell &C : In.Names.Cells)
    Values.push_back(C.Initial);
  if (!Values.empty())
    Layout = lower::StateLayout::of(In.Net.Legend, In.Names.Cells);
  for (unsigned P = 0; P != In.Names.Processes.size(); ++P)
    Locations.push_back(In.automaton(P).Initial);
  for (const lower::Object &O : In.Net.Legend.Objects)
    Story.Objects.push_back(O.Name);
  HasDrawings = llvm::any_of(In.Net.Legend.Processes,
                             [](const Process &P) { return P.Drawn; });
  Story.Denominator = Trace.Denominator;
  Story.End = Trace.EndTime;
  for (const engine::Step &S : Trace.Steps)
    apply(S);
}

lower::StateView Replay::state() const {
  CREOL_CHECK(Layout, "reading a state of a network that was not compiled");
  return {*Layout, Values};
}

std::optional<unsigned> Replay::occupant(Slot At) const {
  auto Found = Occupants.find(At);
  if (Found == Occupants.end())
    return std::nullopt;
  return Found->second.Who;
}

std::optional<unsigned> Replay::replier(Slot At) const {
  return state().isReturning(At) ? Ended.at(At) : occupant(At);
}

std::optional<unsigned> Replay::running(unsigned Object) const {
  std::optional<Slot> At = state().running(Object);
  return At ? occupant(*At) : std::nullopt;
}

const ast::Stmt *Replay::statement(const engine::Move &M) const {
  ast::StmtId At = edge(M).Statement;
  return At ? &In.P[At] : nullptr;
}

Event &Replay::tell(Event::Kind Is, unsigned Who, const ast::Stmt *At) {
  return Story.Events.emplace_back(Event{Is, Now, Who, At ? At->Loc.Line : 0,
                                         At ? In.excerpt(At->Loc) : "", false});
}

void Replay::apply(const engine::Step &S) {
  lower::StateView Current = state();
  Now = S.Time;
  Was.clear();
  for (unsigned Object = 0; Object != Story.Objects.size(); ++Object)
    Was.push_back({Current.running(Object), Current.queueLength(Object)});
  bool WasGuessed = Current.isGuessed();
  bool WasBroken = Current.breach().has_value();

  for (const engine::Change &C : S.Changes) {
    if (C.Cell != Layout->lapsCell())
      State ^= llvm::hash_combine(C.Cell, Values[C.Cell]) ^
               llvm::hash_combine(C.Cell, C.Value);
    Values[C.Cell] = C.Value;
  }
  for (const engine::Move &M : S.Moves) {
    const cta::Edge &E = In.automaton(M.Process).Edges[M.Edge];
    State ^= llvm::hash_combine(~M.Process, E.Source) ^
             llvm::hash_combine(~M.Process, E.Target);
    Locations[M.Process] = E.Target;
    bool OfMethod = meaning(M).Is == Process::Kind::Method;
    if (edge(M).Does == EdgeKind::Lap && &M == &S.Moves.front())
      noteLap(M);
    else if (OfMethod)
      methodMoves(M);
    else if (meaning(M).Is == Process::Kind::Scheduler)
      schedulerMoves(S, M);
    else if (meaning(M).Is == Process::Kind::Courier)
      courierMoves(S, M, WasBroken);
    if (OfMethod && edge(M).Does == EdgeKind::Announce && !WasBroken) {
      Announcement = &S;
      if (!statement(M))
        Announced = running(meaning(M).Object);
    }
  }
  if (!WasGuessed && Current.isGuessed())
    noteGuess(S);
  if (!WasBroken && Current.breach())
    BreachStep = &S;
}

void Replay::noteLap(const engine::Move &M) {
  LapProcess = M.Process;
  LapLine = In.automaton(M.Process).Edges[M.Edge].From.Line;
  // The set keeps its two largest keys for itself.
  Repeats |=
      !LapStates
           .insert({HasDrawings ? Now / Story.Denominator : Now, State >> 1})
           .second;
}

/// The guess is the moving statement's, or else that of a suspended `await`.
void Replay::noteGuess(const engine::Step &S) {
  auto Unknown = [&](const ast::Stmt *At) {
    return At && !unknownsIn(In.P, readsOf(*At)).empty();
  };
  for (const engine::Move &M : S.Moves)
    if (Unknown(statement(M)))
      Guess = statement(M);
  for (const auto &Entry : Occupants) {
    ast::StmtId After = state().task(Entry.first).After;
    if (!Guess && After && Unknown(&In.P[After]))
      Guess = &In.P[After];
  }
}

void Replay::methodMoves(const engine::Move &M) {
  EdgeKind Does = edge(M).Does;
  const ast::Stmt *At = statement(M);
  if (Does == EdgeKind::Fault) {
    Failed = At;
    FailedIn = meaning(M).Object;
  }
  std::optional<Slot> Here = Was[meaning(M).Object].Running;
  CREOL_CHECK(Here, meaning(M).Method + " moves without the processor");
  auto Found = Occupants.find(*Here);
  if (Found == Occupants.end())
    return;
  Occupant &Mover = Found->second;
  const ast::Method &Source = *Mover.Method->Source;

  switch (Does) {
  case EdgeKind::Offer:
  case EdgeKind::Announce:
    return;
  case EdgeKind::Start:
    readArguments(*Here);
    tell(Event::Kind::Start, Mover.Who, nullptr).Line = Source.Loc.Line;
    return;
  case EdgeKind::Resume:
    tell(Event::Kind::Start, Mover.Who, At);
    return;
  case EdgeKind::Finish:
    At = std::exchange(Mover.Leaving, nullptr);
    tell(At ? Event::Kind::Suspend : Event::Kind::End, Mover.Who, At);
    if (!At) {
      Ended[*Here] = Mover.Who;
      Occupants.erase(Found);
    }
    return;
  case EdgeKind::AvoidGuess:
    Undecided = At;
    break;
  case EdgeKind::Rejoin:
    Undecided = nullptr;
    tell(Event::Kind::Step, Mover.Who, At).Text.insert(0, "either branch of ");
    return;
  default:
    break;
  }

  if (!At->Implicit && At->Kind != ast::StmtKind::Choose)
    tell(Event::Kind::Step, Mover.Who, At);
  if (Does == EdgeKind::Suspend)
    Mover.Leaving = At;
  if (Does == EdgeKind::Block)
    tell(Event::Kind::Block, Mover.Who, At).Holds =
        state().running(Here->Object) == Here;
  if (Does == EdgeKind::Call && !At->Label.empty()) {
    unsigned Label =
        llvm::find(Source.Labels, At->Label) - Source.Labels.begin();
    Sends[Layout->labelCell(*Here, Label)] = {Mover.Who, At};
  }
}

const ast::Stmt *Replay::whereIs(Slot At) const {
  lower::ProcessId Automaton = state().method(At).Automaton;
  ast::StmtId Id =
      In.Net.Legend[Automaton].AtLocation[Locations[Automaton.Value]];
  if (!Id || Was[At.Object].Running != At)
    Id = state().task(At).After;
  return Id ? &In.P[Id] : nullptr;
}

void Replay::schedulerMoves(const engine::Step &S, const engine::Move &M) {
  unsigned Object = meaning(M).Object;
  EdgeKind Does = edge(M).Does;
  // A fault in the caller's updates keeps the call from the queue.
  if (Does == EdgeKind::Arrive &&
      state().queueLength(Object) > Was[Object].QueueLength)
    arrive(S, Object);
  if (Does == EdgeKind::Reply)
    takeReply(S, std::nullopt);
  if (Does == EdgeKind::Miss) {
    Slot Late = {Object, unsigned(M.Selected[0])};
    tell(Event::Kind::Miss, Occupants.at(Late).Who, whereIs(Late));
  }
}

void Replay::courierMoves(const engine::Step &S, const engine::Move &M,
                          bool WasBroken) {
  EdgeKind Does = edge(M).Does;
  if (Does != EdgeKind::Deliver && Does != EdgeKind::Return)
    return;
  Slot At = {meaning(M).Object, unsigned(M.Selected[0])};
  unsigned Who = Does == EdgeKind::Return ? Ended.at(At) : Occupants.at(At).Who;
  if (Does == EdgeKind::Return)
    takeReply(S, Who);
  else
    tell(Event::Kind::Arrive, Who, nullptr).Line =
        Occupants.at(At).Method->Source->Loc.Line;
  if (!WasBroken) {
    Announcement = &S;
    Announced = Who;
  }
}

void Replay::arrive(const engine::Step &S, unsigned Object) {
  lower::StateView Current = state();
  Slot At = Current.queued(Object, Current.queueLength(Object) - 1);
  const lower::MethodParts &Method = Current.method(At);
  if (Method.Source->Implicit)
    return;

  Activation A;
  A.Object = Object;
  A.Method = Method.Source->Name;
  A.Number = ++Calls[&Method];
  A.Called = Now;
  A.Deadline = Current.deadline(At);
  A.Delayed = Current.isOnItsWay(At);
  if (meaning(S.Moves[0]).Is == Process::Kind::Method)
    A.Caller = running(meaning(S.Moves[0]).Object);
  unsigned Who = Story.Activations.size();
  Occupants[At] = {Who, &Method, nullptr};
  if (A.Caller && !Current.breach())
    Announced = Who;
  Story.Activations.push_back(std::move(A));
  tell(Event::Kind::Call, Who, nullptr).Line = Method.Source->Loc.Line;
  if (Current.hasArguments(At))
    readArguments(At);
}

void Replay::readArguments(Slot At) {
  const Occupant &Callee = Occupants.at(At);
  std::vector<Activation::Argument> &Arguments =
      Story.Activations[Callee.Who].Arguments;
  Arguments.clear();
  for (unsigned Position : In.Net.Legend[Callee.Method->Automaton].InputsRead) {
    const ast::Variable &Input = Callee.Method->Source->Inputs[Position];
    Arguments.push_back({Input.Name, state().variable(At, Position),
                         Input.Ty.Kind == ast::TypeKind::Bool});
  }
}

/// A reply changes just the label that waited for it.
void Replay::takeReply(const engine::Step &S, std::optional<unsigned> From) {
  for (const engine::Change &C : S.Changes)
    if (auto Sent = Sends.find(C.Cell); Sent != Sends.end())
      tell(Event::Kind::Reply, Sent->second.first, Sent->second.second)
          .Replier = From;
}

std::vector<const ast::Expr *>
analysis::unknownsIn(const ast::Program &P, ArrayRef<ast::ExprId> Roots) {
  std::vector<const ast::Expr *> Found;
  for (ast::ExprId Root : Roots)
    forEachExpr(P, Root, [&](const ast::Expr &E) {
      if (E.Kind == ast::ExprKind::Unknown)
        Found.push_back(&E);
    });
  return Found;
}
