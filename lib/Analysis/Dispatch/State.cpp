#include "State.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::analysis::dispatch;
using core::Label;

Subject::Subject(core::Part Assumed)
    : Part(std::move(Assumed)), Among(order()) {
  using Kind = core::Source::Kind;
  for (unsigned From = 0; From != Sources.size(); ++From)
    if (const core::Source &Each = Sources[From];
        Each.Is == Kind::Interface || Each.Is == Kind::Peer)
      Callers.push_back({From, Each.When, Each.Calls, (*this)[Each.Calls]});
}

namespace {

class Writer {
public:
  explicit Writer(Packed &Into) : Into(Into) {}

  template <typename T> void value(const T &Value) {
    Into.Key.push_back(static_cast<int32_t>(Value));
  }
  template <typename T> void value(const Index<T> &Id) { value(Id.Value); }
  void value(std::optional<unsigned> Value) { value(Value.value_or(~0u)); }
  template <typename T> bool presence(const std::optional<T> &Value) {
    value(Value.has_value());
    return Value.has_value();
  }
  template <typename List> void length(const List &Items) {
    value(Items.size());
  }
  void variable(Instant At) { Into.Variables.push_back(At); }
  void variable(unsigned Number) { variable(Instant{Number}); }
  void constant(Instant At) { value(At.Offset - Into.Variables[0].Offset); }
  void instant(Instant At) {
    value(!At.Variable);
    At.Variable ? variable(At) : constant(At);
  }
  void statement(const core::Routine &In, const core::Statement *S) {
    value(S ? S - In.Statements.data() : -1);
  }

private:
  Packed &Into;
};

class Reader {
public:
  explicit Reader(llvm::ArrayRef<int32_t> Key) : Next(Key.begin()) {}

  template <typename T> void value(T &Value) {
    Value = static_cast<T>(*Next++);
  }
  template <typename T> void value(Index<T> &Id) { value(Id.Value); }
  void value(std::optional<unsigned> &Value) {
    if (unsigned Read = *Next++; Read != ~0u)
      Value = Read;
  }
  template <typename T> bool presence(std::optional<T> &Value) {
    if (*Next++)
      Value.emplace();
    return Value.has_value();
  }
  template <typename List> void length(List &Items) { Items.resize(*Next++); }
  void variable(Instant &At) { At = {++Variables, 0}; }
  void variable(unsigned &Number) { Number = ++Variables; }
  void constant(Instant &At) { At = {0, *Next++}; }
  void instant(Instant &At) { *Next++ ? constant(At) : variable(At); }
  void statement(const core::Routine &In, const core::Statement *&S) {
    int32_t At = *Next++;
    S = At < 0 ? nullptr : &In[At];
  }

private:
  const int32_t *Next;
  unsigned Variables = 0;
};

} // namespace

// One description of the layout serves for writing and for reading.

template <typename Codec, typename MaybeConstState>
static void transferHeads(Codec &IO, const Subject &Of, MaybeConstState &S) {
  IO.value(S.HasBooted);
  IO.variable(S.Now);
  IO.value(S.Own.IsConstructing);
  IO.length(S.Own.Values);
  for (auto &Field : S.Own.Values)
    IO.value(Field);
  IO.length(S.Heads);
  for (auto [Caller, Next] : llvm::zip(Of.Callers, S.Heads)) {
    if (!Caller.When.repeats())
      IO.value(Next.IsOver);
    if (Next.IsOver)
      continue;
    Caller.When.hasFixedTicks() ? IO.constant(Next.Tick)
                                : IO.variable(Next.Tick);
    if (Caller.When.Jitter && IO.presence(Next.Arrival))
      IO.variable(*Next.Arrival);
  }
}

template <typename Codec>
static void transferCalls(Codec &IO, const Subject &Of,
                          std::vector<ZoneJob> &Jobs,
                          std::vector<Flight> &Flights) {
  IO.length(Jobs);
  for (ZoneJob &J : Jobs) {
    IO.value(J.Is);
    IO.value(J.Call);
    IO.value(J.Epoch);
    IO.statement(Of.routine(J.Call), J.WaitsIn);
    IO.value(J.StartsUp);
    IO.value(J.Client);
    for (std::optional<Instant> *At : {&J.Due, &J.Arrival})
      if (IO.presence(*At))
        IO.instant(**At);
    if (!IO.presence(J.Locals))
      continue;
    IO.value(J.Locals->At);
    IO.length(J.Locals->Values);
    for (int32_t &Value : J.Locals->Values)
      IO.value(Value);
    IO.length(J.Locals->Labels);
    for (Label &Owed : J.Locals->Labels) {
      IO.value(Owed.Is);
      IO.value(Owed.Call);
    }
  }
  IO.length(Flights);
  for (Flight &F : Flights) {
    IO.value(F.CountedFor);
    IO.variable(F.Reply);
  }
}

/// The jobs that are alive, by level and then by their place in the queue.
static void sortJobs(const Subject &Of, const State &S,
                     llvm::SmallVectorImpl<unsigned> &Order) {
  for (unsigned J = 0; J != S.Jobs.size(); ++J)
    if (S.Jobs[J].Is != Status::Ended)
      Order.push_back(J);
  auto Key = [&](unsigned Number) {
    const ZoneJob &J = S.Jobs[Number];
    bool HasPlace = J.Is == Status::Queued && Of.Among != core::Order::Free;
    return std::tuple(J.Is, Of[J.Call].Level, HasPlace ? J.Epoch : 0, J.Call,
                      J.WaitsIn ? J.WaitsIn->Number + 1 : 0, Number);
  };
  llvm::sort(Order, [&](unsigned X, unsigned Y) { return Key(X) < Key(Y); });
}

/// Numbers the epochs of each level from 0.
static void renumberEpochs(const Subject &Of, std::vector<ZoneJob> &Jobs) {
  std::optional<std::pair<int64_t, unsigned>> Last;
  unsigned Epoch = 0;
  for (ZoneJob &J : Jobs) {
    if (J.Is != Status::Queued || Of.Among == core::Order::Free) {
      J.Epoch = 0;
      continue;
    }
    std::pair Mine = {Of[J.Call].Level, J.Epoch};
    Epoch = Last && Last->first == Mine.first ? Epoch + (*Last != Mine) : 0;
    Last = Mine;
    J.Epoch = Epoch;
  }
}

void dispatch::pack(const Subject &Of, const State &S, Packed &Into) {
  Into.Key.clear();
  Into.Jobs.clear();
  // The first fixed tick to come is the origin. With none, any instant serves.
  std::optional<int64_t> First;
  for (auto [Caller, Next] : llvm::zip(Of.Callers, S.Heads))
    if (Caller.When.hasFixedTicks() && !Next.IsOver)
      First = std::min(Next.Tick.Offset, First.value_or(INT64_MAX));
  Into.Variables = {First ? Instant{0, *First} : S.Now};
  Writer Out(Into);
  transferHeads(Out, Of, S);

  sortJobs(Of, S, Into.Jobs);
  std::vector<ZoneJob> Jobs;
  std::vector<Flight> Flights;
  llvm::SmallVector<bool, 8> IsKept(S.Flights.size());
  for (unsigned Number : Into.Jobs) {
    ZoneJob &J = Jobs.emplace_back(S.Jobs[Number]);
    if (!J.Locals)
      continue;
    for (Label &Owed : J.Locals->Labels)
      if (Owed.Is == Label::Kind::Own) {
        Owed.Call = llvm::find(Into.Jobs, Owed.Call) - Into.Jobs.begin();
      } else if (Owed.Is == Label::Kind::Away) {
        IsKept[Owed.Call] = true;
        Flights.push_back(S.Flights[std::exchange(Owed.Call, Flights.size())]);
      }
  }
  for (auto [F, Kept] : llvm::zip(S.Flights, IsKept))
    if (F.CountedFor && !F.HasLanded && !Kept)
      Flights.push_back(F);
  renumberEpochs(Of, Jobs);
  transferCalls(Out, Of, Jobs, Flights);
}

State dispatch::unpack(const Subject &Of, llvm::ArrayRef<int32_t> Key,
                       Instants Zone) {
  State S;
  Reader In(Key);
  transferHeads(In, Of, S);
  transferCalls(In, Of, S.Jobs, S.Flights);
  for (unsigned Who = 0; Who != S.Jobs.size(); ++Who)
    if (const std::optional<core::Frame> &Locals = S.Jobs[Who].Locals)
      for (Label Owed : Locals->Labels)
        if (Owed.Is == Label::Kind::Own)
          S.Jobs[Owed.Call].Caller = Who;
  S.Epoch = S.Jobs.size();
  S.Zone = std::move(Zone);
  return S;
}
