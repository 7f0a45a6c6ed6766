#include "Predicates.h"
#include "creol/Support/Invariant.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

/// Sums a list of pieces up.
static Extent extentOf(std::vector<Piece> &Pieces) {
  if (Pieces.empty())
    return Extent::Nowhere;
  if (none_of(Pieces, [](const Piece &P) { return P.Cuts.empty(); }))
    return Extent::InPieces;
  Pieces.clear();
  return Extent::Everywhere;
}

static Extent test(EntryPoint Code, Stepper &Steps, const zone::Zone *Z,
                   std::vector<Piece> &Out) {
  const zone::Space &Space = Steps.Space;
  Steps.VM.Constraints.clear();
  if (Status Holds = Steps.runQuery(Code); Holds != Status::True)
    return Holds == Status::False ? Extent::Nowhere : Extent::Stopped;
  bool Implied = true;
  for (zone::Constraint C : Steps.VM.Constraints) {
    if (!zone::admits(Space, Z, C))
      return Extent::Nowhere;
    Implied &= zone::implies(Space, Z, C);
  }
  if (Implied)
    return Extent::Everywhere;
  if (!Out.emplace_back(Space, Z).narrow(Space, Steps.VM.Constraints))
    Out.clear();
  return extentOf(Out);
}

static Extent all(ArrayRef<Formula> Parts, Stepper &Steps, const zone::Zone *Z,
                  std::vector<Piece> &Out) {
  Extent Result = Extent::Everywhere;
  for (; !Parts.empty() && Result == Extent::Everywhere;
       Parts = Parts.drop_front())
    Result = evaluate(Parts.front(), Steps, Z, Out);
  if (Result != Extent::InPieces)
    return Result;
  for (const Formula &Part : Parts)
    for (Piece &Outer : std::exchange(Out, {})) {
      std::vector<Piece> Inner;
      Result = evaluate(Part, Steps, Outer.Zone, Inner);
      if (Result == Extent::Unknown || Result == Extent::Stopped)
        return Result;
      for (Piece &Each : Inner) {
        append_range(Each.Cuts, Outer.Cuts);
        Out.push_back(std::move(Each));
      }
      if (Result == Extent::Everywhere)
        Out.push_back(std::move(Outer));
      if (!Steps.hasRoomForPieces(Out.size()))
        return Extent::Stopped;
    }
  return extentOf(Out);
}

static Extent any(ArrayRef<Formula> Parts, Stepper &Steps, const zone::Zone *Z,
                  std::vector<Piece> &Out) {
  for (const Formula &Part : Parts) {
    std::vector<Piece> Found;
    Extent Result = evaluate(Part, Steps, Z, Found);
    if (Result != Extent::Nowhere && Result != Extent::InPieces) {
      Out.clear();
      return Result;
    }
    llvm::move(Found, std::back_inserter(Out));
    if (!Steps.hasRoomForPieces(Out.size()))
      return Extent::Stopped;
  }
  return extentOf(Out);
}

/// A state is deadlocked if no delay leads to a transition.
static Extent deadlock(bool Wanted, Stepper &Steps, const zone::Zone *Z,
                       std::vector<Piece> &Out) {
  if (!Steps.Zones.Floor.Symmetric)
    return Extent::Unknown;
  const zone::Space &Space = Steps.Space;
  Piece Future(Space, Z);
  Status Delays = Steps.canDelay();
  if (Delays == Status::Faulted || Steps.checkInvariants() == Status::Faulted)
    return Extent::Stopped;
  if (Delays == Status::True)
    zone::delay(Space, Future.Zone, nullptr, 0);
  Future.narrow(Space, Steps.VM.Constraints);
  TransitionList List;
  if (!Steps.list(Future.Zone, List))
    return Extent::Stopped;

  std::vector<Piece> Stuck = {Piece(Space, Z)};
  for (size_t I = 0; I != List.size() && !Stuck.empty(); ++I) {
    Piece Source(Space, Future.Zone);
    Status Enabled = Steps.narrowToSource(List, I, Source);
    if (Enabled == Status::Faulted || !Steps.hasRoomForPieces(Stuck.size()))
      return Extent::Stopped;
    if (Enabled == Status::False)
      continue;
    if (Delays == Status::True)
      zone::rewind(Space, Source.Zone);
    std::vector<zone::Constraint> Live = faces(Space, Source.Zone, Z);
    subtract(Space, Stuck, Live);
    if (!Wanted && !Out.emplace_back(Space, Z).narrow(Space, Live))
      Out.pop_back();
  }
  Steps.survey();
  if (Wanted)
    Out = std::move(Stuck);
  return extentOf(Out);
}

Extent engine::evaluate(const Formula &F, Stepper &Steps, const zone::Zone *Z,
                        std::vector<Piece> &Out) {
  if (F.Kind == Formula::Test)
    return test(F.Code, Steps, Z, Out);
  if (F.Kind == Formula::All)
    return all(F.Parts, Steps, Z, Out);
  if (F.Kind == Formula::Any)
    return any(F.Parts, Steps, Z, Out);
  return deadlock(F.Kind == Formula::Deadlock, Steps, Z, Out);
}

bool engine::findPieces(const Formula &F, Stepper &Steps, const zone::Zone *Z,
                        std::vector<Piece> &Pieces) {
  Extent Holds = evaluate(F, Steps, Z, Pieces);
  CREOL_CHECK(Holds != Extent::Unknown, "evaluating 'deadlock'");
  if (Holds == Extent::Everywhere)
    Pieces.emplace_back(Steps.Space, Z);
  return Holds != Extent::Stopped;
}

bool engine::mentionsDeadlock(const Formula &F) {
  return F.Kind == Formula::Deadlock || F.Kind == Formula::NoDeadlock ||
         any_of(F.Parts, mentionsDeadlock);
}
