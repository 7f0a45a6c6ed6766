// Looks for a maximal run on which a formula always holds: a depth-first search
// for an end or an accepting cycle, by Couvreur's algorithm (1999).
//
// A state is merged only with an equal one while its component is open. Once
// that is closed, no such run starts in the state, nor in any that it
// simulates, so only then does it subsume others.

#ifndef CREOL_LIB_ENGINE_SEARCH_MAXIMALRUNS_H
#define CREOL_LIB_ENGINE_SEARCH_MAXIMALRUNS_H

#include "Findings.h"
#include "Semantics/RestrictedGraph.h"

#include <unordered_map>

namespace creol::engine {

/// The transitions of a maximal run, from where its formula starts to hold.
struct Lasso {
  TransitionList Path;
  /// For each transition.
  std::vector<bool> Ticks;
  /// None if the run ends in a fault.
  Continuation Then = Continuation::None;
  /// For a Loop, its first transition.
  size_t LoopStart = 0;
};

/// Each search uses what the earlier ones have ruled out. None may follow one
/// that gave True, or Faulted: then `steps` says what has stopped it. One
/// that gives nothing is out of work, and only `resume` may follow it.
class MaximalRuns final : StateVisitor {
public:
  MaximalRuns(const ZoneModel &Zones, const Formula &Kept, Budget &Limits,
              ProgressMeter &Meter);

  std::optional<Status> fromInitial();
  /// From the discrete state that From holds, and the values Z.
  std::optional<Status> from(const Machine &From, const zone::Zone *Z);
  std::optional<Status> resume();

  /// The run that was found, or the one to a fault. Nothing if the budget runs
  /// out.
  std::optional<Lasso> lasso(Budget &ForRuns) const;

  const Stepper &steps() const { return Graph.Steps; }
  Progress progress() const;

private:
  /// A Candidate with its words and its key.
  struct Buffer {
    std::vector<uint64_t> Memory;
    Candidate &get() const {
      return *reinterpret_cast<Candidate *>(
          const_cast<uint64_t *>(Memory.data()));
    }
  };
  struct Successor {
    Buffer Exact;
    /// With a tick clock: the same without its value, on which it does not
    /// depend whether time can diverge.
    Buffer Tickless;
    bool Accepting = false;

    Candidate &forSubsumption() const {
      return (Tickless.Memory.empty() ? Exact : Tickless).get();
    }
    size_t bytes() const;
  };
  struct Arc {
    size_t From, To;
    uint32_t Ordinal;
    bool Accepting;
  };
  /// A state of an open component.
  struct Vertex {
    Successor State;
    std::vector<Arc> Arcs;
  };
  /// The first vertex of a component, and the arc that the search came by.
  struct Root {
    size_t First;
    bool EnteredAccepting;
  };
  struct Frame {
    size_t At;
    /// The last goes first.
    std::vector<Successor> Left;
  };
  /// Hashes and compares states.
  struct Identity {
    const Program &Code;
    size_t operator()(Candidate *C) const;
    bool operator()(Candidate *A, Candidate *B) const;
  };

  bool emit(const zone::Zone *Z) override;
  Buffer pack(const zone::Zone *Z);
  PackedState stateOf(size_t Vertex) const;
  Status stopped() const;
  std::optional<Status> searchFrom(bool Started);
  Status follow(Successor Next);
  Status open(Successor State);
  bool merge(size_t Target, bool Accepting);
  bool retreat();
  std::vector<Arc> shortestPath(size_t From, size_t To) const;

  const Program &Code;
  const Formula &Kept;
  Budget &Limits;
  ProgressMeter &Meter;
  RestrictedGraph Graph;
  std::vector<uint64_t> Scratch;
  std::vector<Successor> Emitted;
  /// Where the search has yet to start. The last goes first.
  std::vector<Successor> Starts;

  /// In the order of their discovery.
  std::vector<Vertex> Open;
  std::unordered_map<Candidate *, size_t, Identity, Identity> Positions;
  std::vector<Root> Roots;
  std::vector<Frame> Stack;
  bool HasCycle = false;
  Reservation Memory;
  size_t OpenBytes = 0;

  Heap Storage;
  Shard Closed;
  uint64_t Expanded = 0;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEARCH_MAXIMALRUNS_H
