// Works out which clock values a search must tell apart.

#ifndef CREOL_LIB_ENGINE_SEMANTICS_CLOCKLIMITS_H
#define CREOL_LIB_ENGINE_SEMANTICS_CLOCKLIMITS_H

#include "Network.h"
#include "Valuation.h"

#include "llvm/ADT/ArrayRef.h"

namespace creol::engine {

/// Fills in Location::Limits. Returns false if the budget runs out.
bool findClockLimits(Process &P, Budget &Limits);

/// How finely one search looks at clocks.
struct Precision {
  /// For each clock, with clock 0, limits that hold in every state.
  std::vector<int32_t> Lower, Upper;
  /// Whether each clock's two limits are both raised to the larger. Only then
  /// can a state that lacks a transition not hide behind one that has it,
  /// which matters to deadlocks and to priorities.
  bool Symmetric = false;

  /// Whether zones are cut by the faces of other zones again and again, so that
  /// their entries have no small bound.
  bool Wide = false;
  /// If not 0, a clock after the network's own that tells whether time passes.
  zone::Clock TickClock = 0;

  std::vector<Difference> Differences;

  /// For no clock at all.
  Precision() : Lower{0}, Upper{0} {}
  /// What the cuts of the network's differences need, with these further ones.
  explicit Precision(const Network &Net,
                     llvm::ArrayRef<zone::Constraint> Cuts = {});

  /// Whether C is on a difference of two clocks that has no such cut.
  bool lacksCut(zone::Constraint C) const;

  unsigned clocks() const { return Lower.size() - 1; }
  void addTickClock();
  void raise(ClockLimit Limit);
  /// If Symmetric, makes the limits so.
  void balance();
  /// Keeps the truth of these tests, as far as they are on single clocks.
  void observe(llvm::ArrayRef<ClockTest> Tests);
};

/// P with each clock's limits raised to the largest that any state has.
Precision flatten(const Network &Net, Precision P);

/// Whether each run from the clock values Weak is also one from Strong, if
/// Tests has the limits of their discrete state.
bool simulates(const Valuation &Strong, const Valuation &Weak,
               const Precision &Tests);

/// For zones with any entries that a run can lead to.
zone::Space
widestSpace(unsigned Clocks,
            const zone::Target &Target = zone::supportedTargets().front());

/// A network, and the zones that one search of it uses.
struct ZoneModel {
  ZoneModel(const Network &Net, const Precision &P, const zone::Target &Target);
  ZoneModel(const Network &Net, const Precision &P, zone::Space Space)
      : Net(Net), Floor(P), Space(Space) {}

  const Network &Net;
  const Precision Floor;
  /// For each clock, a value that does as well as any larger one. Empty if
  /// the space is given.
  std::vector<int32_t> Ceiling;
  zone::Space Space;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEMANTICS_CLOCKLIMITS_H
