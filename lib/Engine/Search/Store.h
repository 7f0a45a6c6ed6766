// The states that a search has found. For each discrete state it keeps the
// zones that no other covers.

#ifndef CREOL_LIB_ENGINE_SEARCH_STORE_H
#define CREOL_LIB_ENGINE_SEARCH_STORE_H

#include "Semantics/ZoneGraph.h"

#include <array>

namespace creol::engine {

struct Bucket;

/// A stored state; the words of its `meta` variables follow it. It stays after
/// it is covered, as runs may lead through it.
struct Node {
  const Node *Parent;
  const Bucket *Home;
  const zone::Key *Key;
  /// See ZoneGraph::ordinal.
  uint32_t Ordinal;
  bool Covered = false, Expanded = false;

  PackedState state() const;
};

/// A state on its way to the store; its words follow it, and then its key
/// unless that is Interned.
struct Candidate {
  const Node *Parent;
  /// Where Parent is in the batch being expanded.
  uint32_t Position;
  uint32_t Ordinal;
  uint32_t Hash;
  zone::KeyInfo Info;
  const zone::Key *Interned = nullptr;

  /// Enough bytes to write any candidate into.
  static size_t room(const Program &Code, const zone::Space &Space) {
    return sizeof(Candidate) + Code.words() * sizeof(uint64_t) +
           Space.MaxKeyBytes;
  }
  uint64_t *words() { return reinterpret_cast<uint64_t *>(this + 1); }
  zone::Key *roomForKey(unsigned Words) {
    return reinterpret_cast<zone::Key *>(words() + Words);
  }
  const zone::Key *key(unsigned Words) {
    return Interned ? Interned : roomForKey(Words);
  }
  size_t bytes(unsigned Words) const {
    return sizeof(Candidate) + Words * sizeof(uint64_t) +
           (Interned ? 0 : Info.Bytes);
  }
};

/// A hash set of pointers that grows within a budget.
template <typename T> class PointerSet {
public:
  /// Twelve bytes, so that growing need not follow the pointers.
  struct [[gnu::packed]] Cell {
    uint32_t Hash;
    T *Element;
  };

  /// The element that Matches, else what Make gives, which is added unless it
  /// is null. Null too if memory has run out.
  template <typename F, typename G>
  T *find(uint32_t Hash, Budget &Limits, F Matches, G Make) {
    if (Count >= Mask - Mask / 4 && !grow(Limits))
      return nullptr;
    for (size_t I = Hash;; ++I) {
      Cell &C = cells()[I & Mask];
      if (!C.Element) {
        C = {Hash, Make()};
        Count += C.Element != nullptr;
        return C.Element;
      }
      if (C.Hash == Hash && Matches(C.Element))
        return C.Element;
    }
  }
  /// The element that `find` will try first, if any. Reads no element.
  T *guess(uint32_t Hash) const {
    if (!Mask)
      return nullptr;
    for (size_t I = Hash;; ++I)
      if (const Cell &C = cells()[I & Mask]; C.Hash == Hash || !C.Element)
        return C.Element;
  }
  /// Where `find` will look first; null before the first `find`.
  const Cell *home(uint32_t Hash) const {
    return Mask ? cells() + (Hash & Mask) : nullptr;
  }

private:
  Cell *cells() const { return reinterpret_cast<Cell *>(Memory.data()); }
  bool grow(Budget &Limits);

  Block Memory;
  size_t Mask = 0, Count = 0;
};

/// The memory that one thread stores states in, which lives as long as this.
/// Unlike LLVM's bump allocator, it survives running out, and then gives null.
class Heap {
public:
  explicit Heap(Budget &Limits) : Limits(Limits) {}

  /// Needs a multiple of 8. At least zone::Slack readable bytes follow the
  /// result.
  void *allocate(size_t Bytes) {
    if (Bytes > size_t(End - Next) && !grow(Bytes))
      return nullptr;
    return std::exchange(Next, Next + Bytes);
  }
  /// For lists that double: Class is the same for all of one size.
  void *allocateList(unsigned Class, size_t Bytes);
  void recycleList(unsigned Class, void *List);
  /// One copy serves all equal keys.
  const zone::Key *intern(const zone::Key *Key, zone::KeyInfo Info);
  /// Needs such a copy.
  static zone::KeyInfo infoOf(const zone::Key *Interned) {
    return reinterpret_cast<const KeyHeader *>(Interned)[-1].Info;
  }

  Budget &Limits;

private:
  struct alignas(uint64_t) KeyHeader {
    zone::KeyInfo Info;
  };

  bool grow(size_t Bytes);

  std::vector<Block> Blocks;
  char *Next = nullptr, *End = nullptr;
  PointerSet<const zone::Key> Keys;
  /// Each free list starts with a pointer to the next.
  std::array<void *, 32> FreeLists = {};
};

/// The states with some of the hashes. One thread at a time may change it.
class alignas(64) Shard {
public:
  /// Adds the candidates in order, unless they are covered. Returns false if
  /// memory has run out.
  bool add(llvm::ArrayRef<Candidate *> All, const Program &Code,
           const zone::Space &Space, Heap &Memory);

  /// Whether a stored state covers the candidate.
  bool covers(Candidate &C, const Program &Code, const zone::Space &Space,
              Budget &Limits);

  /// States that nothing covers, and expanded ones that were covered lately.
  uint64_t Stored = 0, Wasted = 0;
  /// The new states: those that cover an expanded one, other ones that nothing
  /// can cover, and the rest.
  std::vector<Node *> Overtaking, Top, Fresh;

private:
  Bucket *bucketFor(Candidate &C, unsigned Words, Heap &Memory);
  bool add(Candidate &C, Bucket &Home, const Program &Code,
           const zone::Space &Space, Heap &Memory);

  void cover(Node &State);

  PointerSet<Bucket> Buckets;
  /// What the budget has not been charged yet.
  uint64_t Work = 0;
};

uint64_t hashBytes(const void *Data, size_t Bytes);

/// For discrete states, which are mostly too short for `hashBytes` to pay.
inline uint64_t hashWords(const uint64_t *Words, unsigned Count) {
  auto Mix = [](uint64_t Value) {
    constexpr uint64_t GoldenRatio = 0x9e3779b97f4a7c15;
    Value *= GoldenRatio;
    return Value ^ Value >> 32;
  };
  uint64_t Hash = 0;
  for (unsigned W = 0; W != Count; ++W)
    Hash = Mix(Hash ^ Words[W]);
  return Mix(Hash);
}

} // namespace creol::engine

#endif // CREOL_LIB_ENGINE_SEARCH_STORE_H
