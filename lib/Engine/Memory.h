// Memory that asks a budget before it is allocated.

#ifndef CREOL_LIB_ENGINE_MEMORY_H
#define CREOL_LIB_ENGINE_MEMORY_H

#include "Support/Budget.h"

#include <cstddef>
#include <utility>
#include <vector>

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
  Block(Block &&Other) noexcept { *this = std::move(Other); }
  Block &operator=(Block &&Other) noexcept;
  ~Block();

  char *data() const { return Memory; }
  size_t size() const { return Bytes; }

private:
  Budget *Limits = nullptr;
  char *Memory = nullptr;
  size_t Bytes = 0;
};

/// Hands out memory that lives as long as it does. Unlike LLVM's bump
/// allocator, it survives running out.
class Arena {
public:
  explicit Arena(Budget &Limits) : Limits(Limits) {}

  /// Needs a multiple of 8. At least zone::Slack readable bytes follow the
  /// result, which is null if memory has run out.
  void *allocate(size_t Bytes) {
    if (Bytes > size_t(End - Next) && !grow(Bytes))
      return nullptr;
    return std::exchange(Next, Next + Bytes);
  }

private:
  bool grow(size_t Bytes);

  Budget &Limits;
  std::vector<Block> Blocks;
  char *Next = nullptr, *End = nullptr;
};

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_MEMORY_H
