// From what one object guarantees to what another may assume: when calls come,
// how many are in flight, and when replies come.

#include "System.h"

#include "creol/Bounds/Intervals.h"
#include "creol/Support/Limits.h"

using namespace creol;
using namespace creol::analysis;
using bounds::Amount;
using bounds::Callee;
using bounds::plus;
using bounds::Unbounded;

/// More calls than this for each call of a source count as having no gap.
constexpr Amount MostCopies = 64;

/// For each task, how long after the arrival of its source's call it may end.
static std::vector<Amount> latestEnds(const Part &Caller) {
  std::vector<Amount> Ends(Caller.Model.Tasks.size(), Unbounded);
  for (auto [T, End] : llvm::zip(Caller.Model.Tasks, Ends)) {
    auto Known = Caller.Proved->Responses.find(T.Runs);
    // A search may have shown that it is never called.
    Amount Own = Known == Caller.Proved->Responses.end() ? T.Runs.Delay.Low
                                                         : Known->second.High;
    Amount Sent = 0;
    for (unsigned Before : T.Callers)
      Sent = std::max(Sent, Ends[Before]);
    // A helper ends before its caller does.
    End = T.Runs.Borrows ? Sent
          : T.Callers.empty()
              ? plus(Own, Own == Unbounded ? 0 : -T.Runs.Delay.Low)
              : plus(Sent, Own);
  }
  return Ends;
}

/// When the calls of a task arrive, with their latest times if those are known.
static ast::Arrival patternOf(const Part &Caller, const bounds::Task &T) {
  const bounds::TaskModel &Model = Caller.Model;
  const bounds::Source &From = Model.Sources[T.Source];
  ast::Arrival Pattern = {
      {T.MostCalls.Gap, Unbounded}, {0, Unbounded}, T.MostCalls.Jitter};
  if (From.Is == bounds::Source::Kind::Clients) {
    // A client's next call follows its reply.
    Pattern.Every.Low = Model.Methods[From.Calls.Method].BestSpan;
    return Pattern;
  }
  bool IsRoot = T.Runs == From.Calls && T.Callers.empty() && From.Pattern &&
                T.MostCalls.Gap == From.Pattern->Every.Low;
  if (!IsRoot)
    return Pattern;
  return From.Is == bounds::Source::Kind::Peer
             ? Caller.Streams[From.Ordinal].Pattern
             : *From.Pattern;
}

/// The calls that one task makes over a link.
static void addStreams(const System &All, unsigned Number,
                       const bounds::Task &T, Amount LatestEnd,
                       std::vector<Stream> &Streams) {
  const Link &L = All.Links[Number];
  const Part &Caller = All.Parts[L.From];
  const bounds::Demand &D = Caller.Model.Methods[T.Runs.Method];
  auto Outputs = D.Outputs.find(Number);
  if (Outputs == D.Outputs.end())
    return;
  Amount Copies = bounds::times(T.Count, Outputs->second);
  if (Caller.Model.Sources[T.Source].Is == bounds::Source::Kind::Clients)
    Copies = bounds::times(Copies, Caller.Around.Clients.size());

  Amount Earliest = LatestEnd;
  for (ast::StmtId Send : L.Sends) {
    auto Reached = D.Reached.find(Send);
    Earliest = std::min(Earliest, Reached != D.Reached.end() ? Reached->second
                                  : D.Inlined.empty()        ? Unbounded
                                                             : 0);
  }
  ast::Arrival Pattern = patternOf(Caller, T);
  bool IsCertain =
      Copies == 1 && llvm::any_of(L.Sends, [&](ast::StmtId Send) {
        return llvm::is_contained(Caller.Model.method(T.Runs).Body, Send);
      });
  if (!IsCertain)
    Pattern.Every.High = Pattern.First.High = Unbounded;
  Amount Shift = plus(Earliest, L.Calls.Delay.Low);
  Pattern.First = {plus(Pattern.First.Low, Shift),
                   plus(Pattern.First.High, Shift)};
  Pattern.Jitter =
      plus(Pattern.Jitter,
           plus(LatestEnd - Earliest, L.Calls.Delay.High - L.Calls.Delay.Low));
  if (Pattern.Every.Low == Unbounded)
    Pattern = {{Unbounded, Unbounded}, {0, Unbounded}};
  if (Copies > MostCopies ||
      (Pattern.Every.Low != Unbounded &&
       (LatestEnd == Unbounded || Pattern.Jitter > limits::TimeConstant))) {
    Pattern = {{0, Unbounded}, {0, Unbounded}};
    Copies = 1;
  }
  Streams.insert(Streams.end(), Copies, {Number, Pattern});
}

static auto tied(const ast::Arrival &A) {
  return std::tie(A.Every.Low, A.Every.High, A.First.Low, A.First.High,
                  A.Jitter);
}

/// Takes in the replies of the object's callees. Returns whether one is new.
static bool updateReplies(System &All, unsigned Object) {
  bool Changed = false;
  for (Link &L : All.Links) {
    if (L.From != Object)
      continue;
    if (const std::optional<Guarantee> &Proved = All.Parts[L.To].Proved)
      if (auto Known = Proved->Responses.find(L.Calls);
          Known != Proved->Responses.end())
        L.Reply = bounds::hull(L.Reply, Known->second);
    for (ast::StmtId Send : L.Sends) {
      ast::Range Back = (*All.P)[Send].Callee.Back.value_or(ast::Range());
      ast::Range Seen = {plus(L.Reply.Low, Back.Low),
                         plus(L.Reply.High, Back.High)};
      bounds::Peer &Known = All.Parts[Object].Around.Peers.at(Send);
      Changed |= Known.Reply.Low != Seen.Low || Known.Reply.High != Seen.High;
      Known.Reply = Seen;
      Known.Channel = L.Channel;
    }
  }
  return Changed;
}

void System::update(unsigned Object) {
  Part &Mine = Parts[Object];
  std::vector<Stream> Streams;
  std::map<unsigned, std::vector<Callee>> ByChannel;
  for (unsigned Number = 0; Number != Links.size(); ++Number) {
    const Link &L = Links[Number];
    const Part &Caller = Parts[L.From];
    if (L.To != Object || !Caller.Proved)
      continue;
    if (L.Channel) {
      ByChannel[*L.Channel].push_back(L.Calls);
      Clients[*L.Channel] =
          std::max(Clients[*L.Channel], Caller.Proved->InFlight[*L.Channel]);
      continue;
    }
    for (auto [T, End] : llvm::zip(Caller.Model.Tasks, latestEnds(Caller)))
      addStreams(*this, Number, T, End, Streams);
  }
  std::vector<std::vector<Callee>> Calling;
  for (const auto &[Channel, Calls] : ByChannel)
    Calling.insert(Calling.end(), Clients[Channel], Calls);

  auto Same = [](const Stream &X, const Stream &Y) {
    return X.Link == Y.Link && tied(X.Pattern) == tied(Y.Pattern);
  };
  if (!updateReplies(*this, Object) && Calling == Mine.Around.Clients &&
      std::equal(Streams.begin(), Streams.end(), Mine.Streams.begin(),
                 Mine.Streams.end(), Same))
    return;
  Mine.Proved.reset();
  Mine.Streams = std::move(Streams);
  Mine.Around.Clients = std::move(Calling);
  Mine.Around.Callers.clear();
  for (Stream Each : Mine.Streams) {
    Each.Pattern.Every.High = Each.Pattern.First.High = Unbounded;
    Each.Pattern.First.Low = 0;
    const Link &L = Links[Each.Link];
    Mine.Around.Callers.push_back({L.Calls, Each.Pattern, (*P)[L.Sends[0]].Loc,
                                   unsigned(Mine.Around.Callers.size()),
                                   bounds::Source::Kind::Peer});
  }
}
