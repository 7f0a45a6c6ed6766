#include "Replay.h"

#include "llvm/ADT/Hashing.h"
#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::analysis;
using llvm::ArrayRef;
using llvm::StringRef;
using lower::Process;
namespace role = lower::role;

std::string Search::excerpt(SourceLoc Loc) const {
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

Replay::Replay(const Search &In, const engine::Trace &Trace) : In(In) {
  for (const engine::Layout::Cell &C : In.Found.Names.Cells) {
    Cells[C.Name] = Values.size();
    Values.push_back(C.Initial);
  }
  LapsCell = cell("laps", {});
  for (unsigned P = 0; P != In.Found.Names.Processes.size(); ++P)
    Locations.push_back(In.automaton(P).Initial);
  for (const lower::Object &O : In.Net.Legend.Objects)
    Story.Objects.push_back(O.Name);
  Story.Denominator = Trace.Denominator;
  Story.End = Trace.EndTime;
  for (const engine::Step &S : Trace.Steps)
    apply(S);
}

unsigned Replay::cell(StringRef Array, ArrayRef<unsigned> At) const {
  std::string Name = Array.str();
  for (unsigned Index : At)
    Name += "[" + std::to_string(Index) + "]";
  auto Found = Cells.find(Name);
  return Found == Cells.end() ? Values.size() : Found->second;
}

int32_t Replay::value(StringRef Array, ArrayRef<unsigned> At) const {
  unsigned Cell = cell(Array, At);
  return Cell == Values.size() ? 0 : Values[Cell];
}

std::optional<unsigned> Replay::occupant(unsigned Object, unsigned Slot) const {
  auto Found = Seats.find({Object, Slot});
  if (Found == Seats.end())
    return std::nullopt;
  return Found->second.Who;
}

const ast::Stmt *Replay::statement(const engine::Move &M) const {
  const std::vector<ast::StmtId> &AtEdge = meaning(M).AtEdge;
  return M.Edge < AtEdge.size() && AtEdge[M.Edge] ? &In.P[AtEdge[M.Edge]]
                                                  : nullptr;
}

Event *Replay::tell(Event::Kind Is, std::optional<unsigned> Who,
                    const ast::Stmt *At) {
  if (!Who)
    return nullptr;
  return &Story.Events.emplace_back(Event{Is, Now, *Who, At ? At->Loc.Line : 0,
                                          At ? In.excerpt(At->Loc) : "",
                                          false});
}

void Replay::apply(const engine::Step &S) {
  Now = S.Time;
  WasRunning.clear();
  for (unsigned Object = 0; Object != Story.Objects.size(); ++Object)
    WasRunning.push_back(value("run", Object));
  bool WasGuessed = value("guessed"), WasBroken = value("breach");

  for (const engine::Change &C : S.Changes) {
    if (C.Cell != LapsCell)
      State ^= llvm::hash_combine(C.Cell, Values[C.Cell]) ^
               llvm::hash_combine(C.Cell, C.Value);
    Values[C.Cell] = C.Value;
  }
  for (const engine::Move &M : S.Moves) {
    const cta::Edge &E = In.automaton(M.Process).Edges[M.Edge];
    State ^= llvm::hash_combine(~M.Process, E.Source) ^
             llvm::hash_combine(~M.Process, E.Target);
    Locations[M.Process] = E.Target;
    if (E.From.Role == role::Lap)
      noteLap(M);
    else if (meaning(M).Is == Process::Kind::Method)
      methodMoves(M, E.From.Role);
    else if (meaning(M).Is == Process::Kind::Scheduler)
      schedulerMoves(S, M, E.From.Role);
    if (E.From.Role == role::Announce && !WasBroken) {
      Announcement = &S;
      if (!statement(M))
        Announced = running(meaning(M).Object);
    }
  }
  if (!WasGuessed && value("guessed"))
    noteGuess(S);
  if (!WasBroken && value("breach"))
    BreachStep = &S;
}

void Replay::noteLap(const engine::Move &M) {
  LapProcess = M.Process;
  LapLine = In.automaton(M.Process).Edges[M.Edge].From.Line;
  // The set keeps its two largest keys for itself.
  Repeats |= !LapStates.insert({Now, State >> 1}).second;
}

/// The guess is the moving statement's, or else that of a suspended `await`.
void Replay::noteGuess(const engine::Step &S) {
  auto Unknown = [&](const ast::Stmt *At) {
    return At && !unknownsIn(In.P, readsOf(*At)).empty();
  };
  for (const engine::Move &M : S.Moves)
    if (Unknown(statement(M)))
      Guess = statement(M);
  for (const auto &[Where, Sitting] : Seats) {
    ast::StmtId After =
        In.Net.Legend.Tasks[value("q", {Where.first, Where.second})].After;
    if (!Guess && After && Unknown(&In.P[After]))
      Guess = &In.P[After];
  }
}

void Replay::methodMoves(const engine::Move &M, StringRef Role) {
  unsigned Object = meaning(M).Object;
  unsigned Slot = WasRunning[Object];
  auto Found = Seats.find({Object, Slot});
  const ast::Stmt *At = statement(M);
  if (Role == role::Fault)
    Failed = At;
  if (Found == Seats.end() || Role == role::Sending || Role == role::Announce)
    return;
  Seat &Sitting = Found->second;

  if (Role == role::Start || Role == role::Resume) {
    if (Role == role::Start)
      readArguments(Object, Slot);
    Event *Started = tell(Event::Kind::Start, Sitting.Who, At);
    if (!At)
      Started->Line = Sitting.Source->Loc.Line;
    return;
  }
  if (Role == role::Finish) {
    const ast::Stmt *Leaving = std::exchange(Sitting.Leaving, nullptr);
    tell(Leaving ? Event::Kind::Suspend : Event::Kind::End, Sitting.Who,
         Leaving);
    if (!Leaving)
      Seats.erase(Found);
    return;
  }

  if (Role == role::Regardless)
    tell(Event::Kind::Step, Sitting.Who, At)
        ->Text.insert(0, "either branch of ");
  else if (!At->Implicit && At->Kind != ast::StmtKind::Choose)
    tell(Event::Kind::Step, Sitting.Who, At);
  if (Role == role::Suspend)
    Sitting.Leaving = At;
  if (Role == role::Block)
    tell(Event::Kind::Block, Sitting.Who, At)->Holds =
        unsigned(value("run", Object)) == Slot;
  if (const std::vector<std::string> &Labels = Sitting.Source->Labels;
      At->Kind == ast::StmtKind::Send && !At->Label.empty())
    Sitting.Awaited[llvm::find(Labels, At->Label) - Labels.begin() + 1] = At;
}

const ast::Stmt *Replay::whereIs(unsigned Object, unsigned Slot) const {
  const Process *Method = Seats.at({Object, Slot}).Method;
  ast::StmtId At =
      Method->AtLocation[Locations[Method - In.Net.Legend.Processes.data()]];
  if (!At || Slot != WasRunning[Object])
    At = In.Net.Legend.Tasks[value("q", {Object, Slot})].After;
  return At ? &In.P[At] : nullptr;
}

void Replay::schedulerMoves(const engine::Step &S, const engine::Move &M,
                            StringRef Role) {
  unsigned Object = meaning(M).Object;
  if (Role == role::Arrive)
    arrive(S, Object);
  else if (Role == role::TakeReply)
    takeReply(S, Object);
  else if (Role == role::Miss)
    tell(Event::Kind::Miss, occupant(Object, M.Selected[0]),
         whereIs(Object, M.Selected[0]));
}

void Replay::arrive(const engine::Step &S, unsigned Object) {
  const lower::Legend &Key = In.Net.Legend;
  unsigned Slot = value("queue", {Object, unsigned(value("tail", Object) - 1)});
  const std::string &Name = Key.Tasks[value("q", {Object, Slot})].Method;
  const ast::Method *Source =
      ast::findNamed(Key.Objects[Object].Class->Methods, Name);
  if (Source->Implicit)
    return;

  Activation A;
  A.Object = Object;
  A.Method = Name;
  A.Number = ++Calls[{Object, Name}];
  A.Called = Now;
  if (value("timed", {Object, Slot}))
    A.Deadline = value("d", {Object, Slot});
  if (meaning(S.Moves[0]).Is == Process::Kind::Method)
    A.Caller = running(meaning(S.Moves[0]).Object);
  Seat &Sitting = Seats[{Object, Slot}] = {};
  Sitting.Who = Story.Activations.size();
  Sitting.Source = Source;
  Sitting.Method = &*llvm::find_if(Key.Processes, [&](const Process &P) {
    return P.Is == Process::Kind::Method && P.Object == Object &&
           P.Method == Name;
  });
  if (A.Caller && !value("breach"))
    Announced = Sitting.Who;
  Story.Activations.push_back(std::move(A));
  tell(Event::Kind::Call, Sitting.Who, nullptr)->Line = Source->Loc.Line;
  if (value("given", {Object, Slot}))
    readArguments(Object, Slot);
}

void Replay::readArguments(unsigned Object, unsigned Slot) {
  const Seat &Sitting = Seats.at({Object, Slot});
  std::vector<Activation::Argument> &Arguments =
      Story.Activations[Sitting.Who].Arguments;
  Arguments.clear();
  for (unsigned Cell : Sitting.Method->InputsRead) {
    const ast::Variable &Input = Sitting.Source->Inputs[Cell];
    Arguments.push_back({Input.Name, value("local", {Object, Slot, Cell}),
                         Input.Ty.Kind == ast::TypeKind::Bool});
  }
}

void Replay::takeReply(const engine::Step &S, unsigned Object) {
  for (const auto &[Where, Sitting] : Seats)
    for (auto [Label, Sent] : Sitting.Awaited) {
      unsigned Cell = cell("labels", {Object, Where.second, Label});
      if (Where.first == Object &&
          llvm::any_of(S.Changes,
                       [&](const engine::Change &C) { return C.Cell == Cell; }))
        tell(Event::Kind::Reply, Sitting.Who, Sent);
    }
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
