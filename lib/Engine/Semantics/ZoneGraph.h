// The symbolic transition system that the algorithms explore. It passes through
// committed states, so that most of them are never stored.

#ifndef CREOL_LIB_ENGINE_SEMANTICS_ZONEGRAPH_H
#define CREOL_LIB_ENGINE_SEMANTICS_ZONEGRAPH_H

#include "ClockLimits.h"
#include "Stepper.h"

#include <memory>

namespace creol::engine {

/// A symbolic state as it is stored.
struct PackedState {
  const uint64_t *Compared = nullptr, *Meta = nullptr;
  const zone::Key *Key = nullptr;
};

/// Takes the states of a ZoneGraph, whose Steps holds the discrete state,
/// surveyed, and must be left so. Each method returns whether to go on.
class StateVisitor {
public:
  /// For the state being expanded, and each that is passed through.
  virtual bool visit(const zone::Zone *) { return true; }
  /// For each state to be stored.
  virtual bool emit(const zone::Zone *) { return true; }
  /// In place of `emit`, for a state that has the key of the expanded one.
  /// Steps has not been surveyed.
  virtual bool emitWithSameKey(Stepper &Steps, const zone::Zone *Z) {
    Steps.survey();
    return emit(Z);
  }

protected:
  ~StateVisitor() = default;
};

/// Its results depend on nothing but the state that it is given, so a run can
/// be found again from the ordinals of its states.
class ZoneGraph {
public:
  ZoneGraph(const ZoneModel &Zones, Budget &Limits);
  virtual ~ZoneGraph() = default;

  /// Both return false after a fault, or if the budget or the visitor said to
  /// stop.
  bool initial(StateVisitor &Out);
  bool next(const PackedState &State, StateVisitor &Out);

  // The rest is about the state at which the visitor is, or has stopped.

  /// Counts the visitor's calls in one expansion, from 0.
  uint32_t ordinal() const { return Ordinal; }
  /// The number of transitions from the expanded state.
  unsigned depth() const { return Depth; }
  /// Appends these transitions.
  void appendPath(TransitionList &Path) const;
  zone::KeyInfo writeKey(const zone::Zone *Z, zone::Key *Out);

  const ZoneModel &Zones;
  const zone::Space &Space;
  Stepper Steps;
  /// For each Location::Number, whether a process has entered it.
  std::vector<char> Entered;
  /// Where the expanded state lies among the cuts of differences.
  std::vector<zone::Constraint> Sides;

protected:
  // Each of these uses Z up.

  /// Takes the transitions of the expanded state.
  virtual bool leave(zone::Zone *Z);
  /// Lets time pass in the state just entered, and proceeds.
  virtual bool arrive(zone::Zone *Z);
  /// Gives the visitor a state in which time has passed.
  bool proceed(zone::Zone *Z);

  /// Starts an expansion; false if memory has run out.
  bool begin(StateVisitor &Out);

  /// Whether a transition that has nothing to do with time may skip `arrive`.
  bool SkipsUntimed = true;

private:
  struct Level {
    explicit Level(const zone::Space &Space) : Zone(Space) {}
    zone::OwnedZone Zone;
    TransitionList Transitions;
    size_t Taken = 0;
  };

  Level *level(unsigned Number);
  zone::ClockLimits currentLimits();
  bool constrainAll(zone::Zone *Z, llvm::ArrayRef<zone::Constraint> All);
  bool takeAll(zone::Zone *Z);
  bool take(zone::Zone *Z, zone::Zone *Spare, const Level &From, bool MaySkip);
  /// Counts a call of the visitor, and passes its answer on.
  bool count(bool GoOn) {
    ++Ordinal;
    return GoOn;
  }
  void noteEntered(const Level &From);
  Status settle(zone::Zone *Z);
  bool passOrEmit(zone::Zone *Z);
  bool emitSplit(const zone::Zone *Z);

  StateVisitor *Visitor = nullptr;
  std::vector<std::unique_ptr<Level>> Levels;
  Reservation LevelMemory;
  unsigned Depth = 0;
  uint32_t Ordinal = 0;
  /// The limits of the last state, and whether no location has raised them.
  std::vector<int32_t> Lower, Upper;
  bool AtFloor = false;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEMANTICS_ZONEGRAPH_H
