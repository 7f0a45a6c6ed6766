// Memory that asks a budget before it is allocated.

#ifndef CREOL_LIB_ENGINE_MEMORY_H
#define CREOL_LIB_ENGINE_MEMORY_H

#include "Support/Budget.h"

#include <cstddef>
#include <memory>

namespace creol::engine {

/// A share of the budget's memory, for containers that allocate by themselves.
class Reservation {
public:
  explicit Reservation(Budget &Limits) : Limits(Limits) {}
  Reservation(const Reservation &) = delete;
  ~Reservation() { Limits.release(Held); }

  /// Grows to at least Bytes; false if that is too much.
  bool cover(uint64_t Bytes) {
    if (Bytes <= Held)
      return true;
    if (!Limits.reserve(Bytes - Held))
      return false;
    Held = Bytes;
    return true;
  }

private:
  Budget &Limits;
  uint64_t Held = 0;
};

/// Uninitialised memory that counts against a budget. It is null if there was
/// too little.
class Block {
public:
  Block() = default;
  Block(Budget &Limits, size_t Bytes);

  char *data() const { return Memory.get(); }
  size_t size() const { return Memory ? Memory.get_deleter().Bytes : 0; }

private:
  struct Release {
    Budget *Limits;
    size_t Bytes;
    void operator()(char *Memory) const;
  };
  std::unique_ptr<char, Release> Memory;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_MEMORY_H
