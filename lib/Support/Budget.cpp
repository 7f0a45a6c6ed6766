// Nothing here allocates, so it works when memory has run out.

#include "Budget.h"

#include "llvm/Support/ErrorHandling.h"

#include <algorithm>
#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <ctime>
#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>
#include <utility>
#ifdef __GLIBC__
#include <malloc.h>
#endif

using namespace creol;

constexpr uint64_t MiB = 1 << 20;

/// A number that grows every few milliseconds, and is quick to read.
static uint64_t tick() {
  timespec Now;
#ifdef CLOCK_MONOTONIC_COARSE
  clock_gettime(CLOCK_MONOTONIC_COARSE, &Now);
#else
  clock_gettime(CLOCK_MONOTONIC, &Now);
#endif
  return uint64_t(Now.tv_sec) << 8 | Now.tv_nsec >> 22;
}

/// Reads from the start of a file. Numbers that it lacks stay as they are.
template <typename... Numbers>
static void scan(const char *Path, const char *Format, Numbers &...Out) {
  int File = open(Path, O_RDONLY | O_CLOEXEC);
  if (File < 0)
    return;
  char Text[256] = {};
  if (read(File, Text, sizeof(Text) - 1) > 0)
    std::sscanf(Text, Format, &Out...);
  close(File);
}

static uint64_t minus(uint64_t A, uint64_t B) { return A - std::min(A, B); }

/// The bytes of the process as last measured, without files such as its code.
static std::atomic<uint64_t> Resident, MeasuredAt;

static uint64_t measureResident() {
  uint64_t Pages = 0, OfFiles = 0;
  scan("/proc/self/statm", "%*s %" SCNu64 " %" SCNu64, Pages, OfFiles);
  MeasuredAt = tick();
  return Resident = minus(Pages, OfFiles) * sysconf(_SC_PAGESIZE);
}

/// What the process can still allocate.
static uint64_t availableMemory() {
  uint64_t Page = sysconf(_SC_PAGESIZE), Mapped = 0;
  uint64_t KiB = sysconf(_SC_PHYS_PAGES) * Page >> 10;
  scan("/proc/meminfo",
       "MemTotal: %*s kB MemFree: %*s kB MemAvailable: %" SCNu64, KiB);
  uint64_t Least = KiB << 10;
  for (const char *Path : {"/sys/fs/cgroup/memory.max",
                           "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    uint64_t OfGroup = UINT64_MAX;
    scan(Path, "%" SCNu64, OfGroup);
    Least = std::min(Least, minus(OfGroup, Resident));
  }
  scan("/proc/self/statm", "%" SCNu64, Mapped);
  for (auto Resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit Most; getrlimit(Resource, &Most) == 0)
      Least = std::min(Least, minus(Most.rlim_cur, Mapped * Page));
  return Least;
}

const char *creol::reasonFor(Limit Which) {
  switch (Which) {
  case Limit::Work:
    return "the work limit was reached";
  case Limit::Time:
    return "the time limit was reached";
  case Limit::Memory:
    return "the memory limit was reached";
  case Limit::Interrupt:
    return "interrupted";
  }
  llvm_unreachable("unknown limit");
}

Budget::Budget(double Seconds, uint64_t MemoryMiB,
               const std::atomic<bool> *Interrupt)
    : Interrupt(Interrupt), Baseline(measureResident()) {
  if (Seconds > 0)
    Deadline = Start + Seconds;
  if (MemoryMiB != 0 && MemoryMiB < UINT64_MAX / MiB)
    UserAllows = MemoryMiB * MiB;
}

Budget::Budget(Budget &Parent, double Seconds)
    : Parent(&Parent), User(Parent.User), Deadline(Parent.Deadline),
      Interrupt(Parent.Interrupt) {
  if (Seconds > 0)
    Deadline = std::min(Deadline, Start + Seconds);
}

Budget Budget::overtime() const {
  constexpr double Moment = 0.5;
  uint64_t Spare = std::max<uint64_t>(User->UserAllows / MiB / 4, 64);
  if (hasEnded())
    return Budget(Moment, Spare, nullptr);
  return Budget(std::max(Moment, secondsLeft()), Spare, Interrupt);
}

double Budget::now() {
  auto Time = std::chrono::steady_clock::now().time_since_epoch();
  return std::chrono::duration<double>(Time).count();
}

/// The first limit stays, except that Memory gives way to those that the shares
/// must see.
void Budget::end(Limit Which) {
  for (Limit Weaker : {Limit::Work, Limit::Memory})
    Ended.compare_exchange_strong(Weaker, Which);
}

bool Budget::hasRoom(uint64_t Bytes) {
  if (!User->Baseline)
    return true;
  auto Fits = [&](uint64_t Total) {
    uint64_t Used = std::max(minus(Total, *User->Baseline), Reserved.load());
    // Small computations do not pay for asking.
    if (Used + Bytes <= 16 * MiB)
      return Used + Bytes <= User->UserAllows;
    if (User->MachineAllows == 0)
      User->MachineAllows = (Used + availableMemory()) / 4 * 3;
    return Used + Bytes <= std::min(User->UserAllows, +User->MachineAllows);
  };
  bool IsRecent = Bytes < MiB && MeasuredAt == tick();
  if (Fits(IsRecent ? Resident.load() : measureResident()))
    return true;
#ifdef __GLIBC__
  // Memory that was freed is resident until it is given back.
  malloc_trim(0);
#endif
  return Fits(measureResident());
}

void Budget::look() {
  LastLook = tick();
  double Now = now();
  for (Budget *B = this; B; B = B->Parent)
    if (Interrupt && *Interrupt)
      B->end(Limit::Interrupt);
    else if (Now >= B->Deadline)
      B->end(Limit::Time);
  if (!hasEnded() && !hasRoom(0))
    runOutOfMemory();
}

bool Budget::spend(uint64_t Units) {
  if (Units != 0)
    Work.fetch_add(Units, std::memory_order_relaxed);
  if (LastLook != tick())
    look();
  return !hasEnded();
}

bool Budget::poll() {
  MeasuredAt = 0;
  look();
  return !reached();
}

std::optional<Limit> Budget::reached() const {
  Limit Which = ending();
  if (Which == Limit::Work && Work <= MostWork)
    return std::nullopt;
  return Which;
}

bool Budget::reserve(uint64_t Bytes) {
  if (Ended == Limit::Memory || !hasRoom(Bytes)) {
    runOutOfMemory();
    return false;
  }
  Reserved += Bytes;
  return true;
}

static thread_local Budget *Current = nullptr;

Budget::Scope::Scope(Budget &B) : Outer(std::exchange(Current, &B)) {}
Budget::Scope::~Scope() { Current = Outer; }
Budget *Budget::current() { return Current; }

bool Budget::attempt(llvm::function_ref<void()> Task) {
  try {
    Scope In(*this);
    Task();
    return true;
  } catch (const LimitReached &Reached) {
    end(Reached.Which);
  } catch (const std::bad_alloc &) {
    runOutOfMemory();
  }
  return false;
}

void creol::checkpoint() {
  if (Current && !Current->spend(0))
    throw LimitReached{*Current->reached()};
}
