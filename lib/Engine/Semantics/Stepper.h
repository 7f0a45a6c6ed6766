// The discrete half of a network's semantics: which transitions a state has,
// and what they do to locations and variables.

#ifndef CREOL_LIB_ENGINE_SEMANTICS_STEPPER_H
#define CREOL_LIB_ENGINE_SEMANTICS_STEPPER_H

#include "ClockLimits.h"
#include "Machine.h"
#include "Memory.h"
#include "Network.h"
#include "Pieces.h"
#include "Survey.h"
#include "Valuation.h"

namespace creol::engine {

/// One process's part in a transition.
struct Participant {
  const Edge *Taken;
  /// Where its select values start in TransitionList::Selected.
  uint32_t FirstSelected;
};

/// Transitions, with their parts and clock guards in shared arrays.
class TransitionList {
public:
  size_t size() const { return Ends.size() - 1; }
  llvm::ArrayRef<Participant> parts(size_t I) const {
    return {Parts.data() + Ends[I].Parts, Parts.data() + Ends[I + 1].Parts};
  }
  llvm::ArrayRef<zone::Constraint> guards(size_t I) const {
    return {Guards.data() + Ends[I].Guards, Guards.data() + Ends[I + 1].Guards};
  }
  llvm::ArrayRef<int32_t> selected(Participant P) const {
    return {Selected.data() + P.FirstSelected, P.Taken->Selects.size()};
  }
  size_t bytes() const {
    return Ends.capacity_in_bytes() + Parts.capacity_in_bytes() +
           Guards.capacity_in_bytes() + Selected.capacity_in_bytes();
  }

  /// Adds to the next transition an edge with the select values that M holds.
  void addPart(const Edge &E, const Machine &M) {
    Parts.push_back({&E, uint32_t(Selected.size())});
    for (const Select &S : E.Selects)
      Selected.push_back(M[S.Target]);
  }
  /// Adds to the next transition the parts of one from another list.
  void addParts(const TransitionList &From, size_t I);
  void finish(llvm::ArrayRef<zone::Constraint> Guard) {
    for (zone::Constraint C : Guard)
      Guards.push_back(C);
    Ends.push_back({uint32_t(Parts.size()), uint32_t(Guards.size())});
  }
  void clear() {
    Ends.truncate(1);
    Parts.clear();
    Guards.clear();
    Selected.clear();
  }

private:
  struct End {
    uint32_t Parts = 0, Guards = 0;
  };
  llvm::SmallVector<End, 4> Ends = {End()};
  llvm::SmallVector<Participant, 4> Parts;
  llvm::SmallVector<zone::Constraint, 4> Guards;
  llvm::SmallVector<int32_t, 4> Selected;
};

/// Holds one discrete state, at first the initial one. Where a method gives
/// Faulted or false, there was a fault, a cut is missing, or the budget has run
/// out. Limit::Work does not stop it.
class Stepper {
public:
  /// With Concrete, it decides clock constraints by those values, and the zones
  /// that it is given have no clocks.
  Stepper(const ZoneModel &Zones, Budget &Limits,
          const Valuation *Concrete = nullptr);
  ~Stepper() { poll(); }

  /// Notes where the processes are. The methods below need that after a change.
  void survey() { Where.update(VM); }
  const Survey &where() const { return Where; }
  bool isCommitted() const { return Where.any(Outline::Committed); }

  /// Leaves their clock constraints in Machine::Constraints.
  Status checkInvariants();
  Status canDelay();
  /// Lists all transitions that some of Z can take, and perhaps others.
  bool list(const zone::Zone *Z, TransitionList &Out);
  /// Likewise, but may leave out those that another location initiates.
  bool listFrom(const Location &L, const zone::Zone *Z, TransitionList &Out);
  /// Likewise for one edge of a current location, and its select values.
  bool listChoice(const Edge &E, llvm::ArrayRef<int32_t> Selected,
                  const zone::Zone *Z, TransitionList &Out);
  /// Keeps the values from which a transition leads to a valid state. One with
  /// a fault counts as valid. The state needs a new survey afterwards.
  Status narrowToSource(const TransitionList &List, size_t I, Piece &Source);
  /// Runs the updates, which leave Machine::Resets, and moves the processes.
  bool take(const TransitionList &List, size_t I);

  /// Runs code, and sees to faults and the budget.
  Status run(EntryPoint R) {
    Status Result = VM.run(R);
    if (Result == Status::Faulted)
      Failure = {VM.LastFault, {}};
    if (Result != Status::False && HasDifferences && lacksCuts())
      return Status::Faulted;
    return ++VM.Work < NextPoll || poll() ? Result : Status::Faulted;
  }
  /// Likewise, for the code of a query.
  Status runQuery(EntryPoint R) {
    Status Result = run(R);
    if (Result == Status::Faulted && Failure)
      Failure->InQuery = true;
    return Result;
  }
  /// Counts other work, in instructions; false if the budget has run out.
  bool spend(uint64_t Work) { return (VM.Work += Work) < NextPoll || poll(); }
  /// Hands the budget all work so far; false if it has run out.
  bool poll();
  /// Accounts for a list of pieces; false if the budget has run out.
  bool hasRoomForPieces(size_t Count) {
    return spend(Space.ZoneBytes) &&
           Scratch.cover(2 * Count * (Space.ZoneBytes + 512));
  }

  const Network &Net;
  const ZoneModel &Zones;
  const zone::Space &Space;
  Budget &Limits;

private:
  std::vector<int32_t> Memory;

public:
  Machine VM;
  struct Problem {
    Fault What;
    /// If it arose in a guard, the clock constraints that came before.
    std::vector<zone::Constraint> Guard;
    /// Whether it is a query's fault, which leaves the network valid.
    bool InQuery = false;
  };
  std::optional<Problem> Failure;
  /// Constraints on differences that the zones are too coarse for.
  std::vector<zone::Constraint> MissingCuts;
  /// With concrete values, each guard that fails lowers this to the delay that
  /// it waits for.
  int64_t ShortestWait = INT64_MAX;

private:
  bool lacksCuts();
  bool hasRoom(const TransitionList &List) {
    return List.size() < 1024 || Scratch.cover(3 * List.bytes());
  }
  bool admits(const zone::Zone *Z, size_t FirstConstraint);
  Status guard(const Edge &E, const zone::Zone *Z);
  void bindSelects(const Edge &E, llvm::ArrayRef<int32_t> Values) {
    for (size_t I = 0; I != Values.size(); ++I)
      VM.bind(E.Selects[I].Target, Values[I]);
  }
  template <typename F> bool forEachChoice(const Edge &E, F Visit);
  template <typename F>
  bool forEachReceiver(const Edge &Sender, bool OnlyCommitted,
                       const zone::Zone *Z, F Visit);
  bool readSelects(const Edge &Receiver, int32_t Channel);
  bool mayReachCommitted(const Edge &Sender) const;
  bool appendFrom(const Location &L, const zone::Zone *Z, TransitionList &Out);
  bool appendFrom(const Edge &E, bool NeedsCommitted, const zone::Zone *Z,
                  TransitionList &Out);
  bool listBroadcast(const Edge &Sender, bool NeedsCommitted,
                     const zone::Zone *Z, TransitionList &Out);
  bool isCommitted(const Edge &E) const {
    return Net.Processes[E.Process].Locations[E.Source].Kind ==
           cta::Urgency::Committed;
  }

  // Priorities.cpp
  std::pair<unsigned, unsigned> priorityOf(const TransitionList &List,
                                           size_t I);
  bool applyPriorities(const zone::Zone *Z, TransitionList &List);

  const Valuation *Concrete;
  bool HasDifferences;
  Survey Where;
  uint64_t Charged = 0, NextPoll = 0;
  Reservation Scratch;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEMANTICS_STEPPER_H
