#include "Store.h"

#include "llvm/Support/MathExtras.h"
#include "llvm/Support/xxhash.h"

using namespace creol;
using namespace creol::engine;
using namespace llvm;

/// A discrete state, whose words follow it, and its zones.
struct engine::Bucket {
  uint32_t Size = 0, Capacity = 1;
  /// The key of the only zone; once there were two, the base of the digests.
  const zone::Key *Base = nullptr;
  union {
    Node *Only;
    /// Capacity of them, then as many pointers to nodes.
    zone::Digest *Digests;
  };

  Node **nodes() {
    return Capacity == 1 ? &Only
                         : reinterpret_cast<Node **>(Digests + Capacity);
  }
  const uint64_t *words() const {
    return reinterpret_cast<const uint64_t *>(this + 1);
  }
  bool isFor(Candidate &C, unsigned Words) const {
    uint64_t Difference = 0;
    for (unsigned W = 0; W != Words; ++W)
      Difference |= words()[W] ^ C.words()[W];
    return Difference == 0;
  }
};

uint64_t engine::hashBytes(const void *Data, size_t Bytes) {
  return xxHash64(StringRef(static_cast<const char *>(Data), Bytes));
}

PackedState Node::state() const {
  return {Home->words(), reinterpret_cast<const uint64_t *>(this + 1), Key};
}

template <typename T> bool PointerSet<T>::grow(Budget &Limits) {
  // While it is small, moving the cells costs more than room to spare.
  constexpr size_t Small = 1 << 12;
  size_t Size = Mask ? (Mask + 1) * (Mask + 1 < Small ? 4 : 2) : 16;
  Block Larger(Limits, Size * sizeof(Cell));
  if (!Larger.data())
    return false;
  std::memset(Larger.data(), 0, Larger.size());
  auto *Target = reinterpret_cast<Cell *>(Larger.data());
  for (const Cell &C : ArrayRef<Cell>(cells(), Mask ? Mask + 1 : 0)) {
    if (!C.Element)
      continue;
    size_t I = C.Hash;
    while (Target[I & (Size - 1)].Element)
      ++I;
    Target[I & (Size - 1)] = C;
  }
  Memory = std::move(Larger);
  Mask = Size - 1;
  return true;
}

bool Heap::grow(size_t Bytes) {
  size_t Size = size_t(16384) << std::min<size_t>(Blocks.size(), 8);
  Block Fresh(Limits, std::max(Size, Bytes + zone::Slack));
  if (!Fresh.data())
    return false;
  Next = Fresh.data();
  End = Next + Fresh.size() - zone::Slack;
  Blocks.push_back(std::move(Fresh));
  return true;
}

const zone::Key *Heap::intern(const zone::Key *Key, zone::KeyInfo Info) {
  size_t Bytes = Info.Bytes;
  auto IsSame = [&](const zone::Key *Known) {
    zone::KeyInfo Other = infoOf(Known);
    return Other.Bytes == Bytes && Other.IsTop == Info.IsTop &&
           std::memcmp(Known, Key, Bytes) == 0;
  };
  return Keys.find(hashBytes(Key, Bytes), Limits, IsSame, [&]() -> zone::Key * {
    void *Room = allocate(sizeof(KeyHeader) + Bytes);
    if (!Room)
      return nullptr;
    auto *Header = new (Room) KeyHeader{Info};
    return static_cast<zone::Key *>(std::memcpy(Header + 1, Key, Bytes));
  });
}

Bucket *Shard::bucketFor(Candidate &C, unsigned Words, Heap &Memory) {
  auto IsSame = [&](Bucket *B) { return B->isFor(C, Words); };
  return Buckets.find(C.Hash, Memory.Limits, IsSame, [&]() -> Bucket * {
    void *Room = Memory.allocate(sizeof(Bucket) + Words * sizeof(uint64_t));
    if (!Room)
      return nullptr;
    auto *Fresh = new (Room) Bucket;
    std::copy_n(C.words(), Words, reinterpret_cast<uint64_t *>(Fresh + 1));
    return Fresh;
  });
}

void *Heap::allocateList(unsigned Class, size_t Bytes) {
  void *&First = FreeLists[Class];
  return First ? std::exchange(First, *static_cast<void **>(First))
               : allocate(Bytes);
}

void Heap::recycleList(unsigned Class, void *List) {
  *static_cast<void **>(List) = std::exchange(FreeLists[Class], List);
}

static bool grow(Bucket &B, Heap &Memory) {
  Bucket Old = B;
  unsigned Class = Log2_32(B.Capacity);
  void *List = Memory.allocateList(Class + 1,
                                   size_t(2) * B.Capacity *
                                       (sizeof(zone::Digest) + sizeof(Node *)));
  if (!List)
    return false;
  B.Digests = static_cast<zone::Digest *>(List);
  B.Capacity *= 2;
  std::copy_n(Old.nodes(), B.Size, B.nodes());
  if (Old.Capacity == 1) {
    B.Digests[0] = {};
  } else {
    std::copy_n(Old.Digests, B.Size, B.Digests);
    Memory.recycleList(Class, Old.Digests);
  }
  return true;
}

void Shard::cover(Node &State) {
  State.Covered = true;
  Wasted += State.Expanded;
  --Stored;
}

bool Shard::covers(Candidate &C, const Program &Code, const zone::Space &Space,
                   Budget &Limits) {
  auto IsSame = [&](Bucket *B) { return B->isFor(C, Code.ComparedWords); };
  Bucket *Found = Buckets.find(C.Hash, Limits, IsSame, [] { return nullptr; });
  if (!Found)
    return false;
  Bucket &Home = *Found;
  const zone::Key *Key = C.key(Code.words());
  auto IsCoveredBy = [&](size_t I) {
    return zone::compare(Space, Key, Home.nodes()[I]->Key, C.Info.Bytes) &
           zone::Covered;
  };
  Work += 100 + Home.Size;
  if (Home.Capacity == 1)
    return IsCoveredBy(0);
  zone::Digest Own = zone::digest(Space, Key, Home.Base, C.Info.Bytes);
  for (size_t I = Home.Size;
       (I = zone::skipUnrelated(Space, Home.Digests, I, Own)) != 0;)
    if (IsCoveredBy(--I))
      return true;
  return false;
}

/// No zone of a bucket covers another, so a candidate cannot both cover one and
/// be covered.
bool Shard::add(Candidate &C, Bucket &Home, const Program &Code,
                const zone::Space &Space, Heap &Memory) {
  const zone::Key *Key = C.key(Code.words());
  size_t Bytes = C.Info.Bytes;
  uint64_t WastedBefore = Wasted;
  if (Home.Capacity == 1 && Home.Size == 1) {
    if (Key == Home.Base)
      return true;
    zone::Relation R = zone::compare(Space, Key, Home.Base, Bytes);
    if (R & zone::Covered)
      return true;
    if (R == zone::Covers)
      cover(*Home.nodes()[--Home.Size]);
    else if (!grow(Home, Memory))
      return false;
  }
  zone::Digest Own = {};
  if (Home.Capacity != 1) {
    Own = zone::digest(Space, Key, Home.Base, Bytes);
    Node **Nodes = Home.nodes();
    for (size_t I = Home.Size;
         (I = zone::skipUnrelated(Space, Home.Digests, I, Own)) != 0;) {
      zone::Relation R = zone::compare(Space, Key, Nodes[--I]->Key, Bytes);
      Work += 20;
      if (R & zone::Covered)
        return true;
      if (R == zone::Covers) {
        cover(*Nodes[I]);
        Nodes[I] = Nodes[--Home.Size];
        Home.Digests[I] = Home.Digests[Home.Size];
      }
    }
  }

  unsigned MetaWords = Code.words() - Code.ComparedWords;
  void *Room = Memory.allocate(sizeof(Node) + MetaWords * sizeof(uint64_t));
  if (!C.Interned)
    Key = Memory.intern(Key, C.Info);
  if (!Key || !Room || (Home.Size == Home.Capacity && !grow(Home, Memory)))
    return false;
  auto *State = new (Room) Node{C.Parent, &Home, Key, C.Ordinal};
  std::copy_n(C.words() + Code.ComparedWords, MetaWords,
              reinterpret_cast<uint64_t *>(State + 1));
  if (Home.Capacity == 1)
    Home.Base = Key;
  else
    Home.Digests[Home.Size] = Own;
  Home.nodes()[Home.Size++] = State;
  (Wasted != WastedBefore ? Overtaking
   : C.Info.IsTop         ? Top
                          : Fresh)
      .push_back(State);
  ++Stored;
  // The system takes about this long to provide the memory.
  Work += 48 + (C.Interned ? 0 : Bytes / 4);
  return true;
}

/// Each step of a look-up is likely to miss the cache, so it is started a few
/// candidates ahead.
bool Shard::add(ArrayRef<Candidate *> All, const Program &Code,
                const zone::Space &Space, Heap &Memory) {
  constexpr size_t Group = 32, WorkPerPoll = 100'000;
  for (; !All.empty(); All = All.drop_front(std::min(Group, All.size()))) {
    ArrayRef<Candidate *> Some = All.take_front(Group);
    for (Candidate *C : Some)
      __builtin_prefetch(Buckets.home(C->Hash));
    Bucket *Homes[Group];
    for (size_t I = 0; I != Some.size(); ++I) {
      Homes[I] = Buckets.guess(Some[I]->Hash);
      if (Homes[I]) {
        __builtin_prefetch(Homes[I]);
        __builtin_prefetch(Homes[I]->words());
      }
    }
    for (size_t I = 0; I != Some.size(); ++I) {
      Bucket *&B = Homes[I];
      if (!B || !B->isFor(*Some[I], Code.ComparedWords))
        B = bucketFor(*Some[I], Code.ComparedWords, Memory);
      if (!B)
        return false;
      if (B->Base)
        __builtin_prefetch(B->Base);
      if (B->Capacity != 1)
        __builtin_prefetch(B->Digests + B->Size - 1);
    }
    for (size_t I = 0; I != Some.size(); ++I) {
      Work += 100 + Homes[I]->Size;
      if (!add(*Some[I], *Homes[I], Code, Space, Memory))
        return false;
    }
    if (Work > WorkPerPoll && !Memory.Limits.spend(std::exchange(Work, 0)))
      return false;
  }
  return true;
}
