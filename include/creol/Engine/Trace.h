// A run of a network, with concrete times.

#ifndef CREOL_ENGINE_TRACE_H
#define CREOL_ENGINE_TRACE_H

#include <cstdint>
#include <string>
#include <vector>

namespace creol::engine {

/// The processes and variables of an instantiated network.
struct Layout {
  struct Process {
    /// Such as `Gate` or `Train(2)`.
    std::string Name;
    /// A position in Model::Templates.
    unsigned Template = 0;
  };
  /// One integer or boolean, such as `len`, `Gate.list[2]` or `a[0][1].task`.
  struct Cell {
    std::string Name;
    int32_t Initial = 0;
  };
  std::vector<Process> Processes;
  std::vector<Cell> Cells;
};

/// One process's part in a step.
struct Move {
  unsigned Process = 0;
  /// A position in its template's Edges.
  unsigned Edge = 0;
  /// The values of the edge's `select` bindings.
  std::vector<int32_t> Selected;
};

struct Change {
  /// A position in Layout::Cells.
  unsigned Cell = 0;
  int32_t Value = 0;
};

struct Step {
  /// Since the start, in units of 1 / Trace::Denominator.
  int64_t Time = 0;
  /// The sender comes first.
  std::vector<Move> Moves;
  std::vector<Change> Changes;
};

/// Every step is listed, also those through committed locations. Times are
/// whole wherever the run allows that.
struct Trace {
  int64_t Denominator = 1;
  std::vector<Step> Steps;
  /// When the state in question holds; not before the last step.
  int64_t EndTime = 0;
};

} // namespace creol::engine

#endif // CREOL_ENGINE_TRACE_H
