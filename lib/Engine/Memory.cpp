#include "Memory.h"
#include "creol/Zone/Zone.h"

#include <algorithm>
#include <cstdlib>
#include <sys/mman.h>

using namespace creol::engine;

constexpr size_t HugePage = 2 << 20;

/// Large blocks ask for huge pages, as the search reads them at random.
static char *allocateBlock(size_t Bytes) {
  if (Bytes < HugePage)
    return static_cast<char *>(std::malloc(Bytes));
  void *Memory = mmap(nullptr, Bytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (Memory == MAP_FAILED)
    return nullptr;
#ifdef MADV_HUGEPAGE
  madvise(Memory, Bytes, MADV_HUGEPAGE);
#endif
  return static_cast<char *>(Memory);
}

Block::Block(Budget &From, size_t Size) {
  if (!From.reserve(Size))
    return;
  Limits = &From;
  Memory = allocateBlock(Size);
  if (Memory) {
    Bytes = Size;
    return;
  }
  From.release(Size);
  From.runOutOfMemory();
}

Block &Block::operator=(Block &&Other) noexcept {
  std::swap(Limits, Other.Limits);
  std::swap(Memory, Other.Memory);
  std::swap(Bytes, Other.Bytes);
  return *this;
}

Block::~Block() {
  if (!Memory)
    return;
  if (Bytes < HugePage)
    std::free(Memory);
  else
    munmap(Memory, Bytes);
  Limits->release(Bytes);
}

bool Arena::grow(size_t Bytes) {
  size_t Size = size_t(16384) << std::min<size_t>(Blocks.size(), 8);
  Block Fresh(Limits, std::max(Size, Bytes + zone::Slack));
  if (!Fresh.data())
    return false;
  Next = Fresh.data();
  End = Next + Fresh.size() - zone::Slack;
  Blocks.push_back(std::move(Fresh));
  return true;
}
