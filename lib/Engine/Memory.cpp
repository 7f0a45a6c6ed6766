#include "Memory.h"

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

Block::Block(Budget &Limits, size_t Bytes) {
  if (!Limits.reserve(Bytes))
    return;
  Memory = {allocateBlock(Bytes), Release{&Limits, Bytes}};
  if (!Memory) {
    Limits.release(Bytes);
    Limits.runOutOfMemory();
  }
}

void Block::Release::operator()(char *Memory) const {
  if (Bytes < HugePage)
    std::free(Memory);
  else
    munmap(Memory, Bytes);
  Limits->release(Bytes);
}
