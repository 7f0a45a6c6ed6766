// The end of a run as stretches of time: who held the processor, and who waited
// for what. Both timelines draw this.

#ifndef CREOL_LIB_REPORT_SCHEDULE_H
#define CREOL_LIB_REPORT_SCHEDULE_H

#include "Words.h"

#include "llvm/Support/raw_ostream.h"

namespace creol::report {

struct Span {
  enum class State {
    Queued, ///< Waits for the processor.
    Running,
    Suspended,  ///< Waits for a guard or a callee, and then for the processor.
    Holding,    ///< Keeps the processor while it waits for a reply.
    Travelling, ///< The call is on its way.
  };
  State Is = State::Queued;
  analysis::Ticks From = 0, To = 0;
  unsigned Line = 0;
  std::string Text;
};

struct Row {
  unsigned Who = 0;
  std::vector<Span> Spans;
  bool Ended = false, Missed = false;
  /// When it joined the queue, if it has.
  std::optional<analysis::Ticks> Arrived;
};

/// A call or a reply that passes between two objects, or takes time.
struct Message {
  /// Activations that have rows.
  unsigned From = 0, To = 0;
  analysis::Ticks Sent = 0, Received = 0;
  bool IsReply = false;
};

struct Schedule {
  /// Shows at most about this many events: those since no deadline was pending.
  Schedule(const analysis::Run &R, size_t MostEvents);

  size_t FirstEvent = 0;
  analysis::Ticks From = 0, To = 0;
  /// The activations that are alive at or after that event, by object.
  std::vector<Row> Rows;
  /// Of many, those that only wait for the processor have no row.
  size_t Bystanders = 0;
  /// Those that are both sent and received within it.
  std::vector<Message> Messages;
};

/// A sentence about the activations that have no row.
std::string aboutBystanders(const Schedule &S);

/// A round number of ticks that divides the schedule into at most Marks parts.
analysis::Ticks tickSpacing(const analysis::Run &R, const Schedule &S,
                            unsigned Marks);

// Gantt.cpp

/// Text that stays text, in an element or in an attribute.
std::string escape(llvm::StringRef Text);

/// Line N of the source has the id `LN`.
void printGantt(const analysis::Run &R, const Schedule &S, llvm::StringRef Unit,
                llvm::raw_ostream &OS);

// Timeline.cpp

/// Align has `l` or `r` for each column; its last letter serves the rest.
void printTable(const Table &Rows, llvm::StringRef Align,
                llvm::raw_ostream &OS);

void printRun(const analysis::Run &R, llvm::StringRef Unit,
              llvm::raw_ostream &OS);

} // namespace creol::report

#endif // CREOL_LIB_REPORT_SCHEDULE_H
