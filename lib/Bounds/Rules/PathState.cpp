#include "Bounds/Rules/PathState.h"

#include "llvm/ADT/STLExtras.h"

using namespace creol;
using namespace creol::prover;

void PathState::hold(Amount Time) {
  Now = Now.after(Time);
  LongestPiece = std::max(LongestPiece, Now.Piece);
  for (LabelState &L : Labels)
    L.Age = plus(L.Age, Time);
}

void PathState::block(const LabelState &L) {
  Now = {std::max(Now.Work, L.Due.Work), std::max(Now.Piece, L.Due.Piece),
         std::max(Now.Span, L.Due.Span)};
  LongestPiece = std::max(LongestPiece, Now.Piece);
  Best = std::max(Best, L.BestDue);
  for (LabelState &Other : Labels)
    Other.Age = plus(Other.Age, L.Latest);
}

void PathState::mayRelease() {
  SpanAtRelease = Now.Span;
  for (LabelState &L : Labels)
    L.Age = Unbounded;
}

void PathState::release() {
  mayRelease();
  Now.Piece = 0;
  for (LabelState &L : Labels)
    L.Due.Piece = L.Latest;
}

namespace {

/// Joins the parts of two states, and notes whether the first one changes.
struct Join {
  bool Widen, Changed = false;

  template <typename T> void set(T &Into, T Value) {
    Changed |= std::exchange(Into, Value) != Value;
  }
  void operator()(bool &Into, bool From) { set(Into, Into || From); }
  void operator()(Amount &Into, Amount From) {
    if (From > Into)
      set(Into, Widen ? Unbounded : From);
  }
  void operator()(Elapsed &Into, const Elapsed &From) {
    (*this)(Into.Work, From.Work);
    (*this)(Into.Piece, From.Piece);
    (*this)(Into.Span, From.Span);
  }
  template <typename Key>
  void operator()(std::map<Key, Amount> &Into,
                  const std::map<Key, Amount> &From) {
    for (auto [Called, Count] : From)
      (*this)(Into[Called], Count);
  }
  void operator()(LabelState &Into, const LabelState &From) {
    (*this)(Into.MayBeUnsent, From.MayBeUnsent);
    for (CallId Called : From.Own)
      Changed |= Into.Own.insert(Called).second;
    (*this)(Into.Away, From.Away);
    (*this)(Into.Age, From.Age);
    set(Into.Earliest, std::min(Into.Earliest, From.Earliest));
    (*this)(Into.Latest, From.Latest);
    (*this)(Into.Due, From.Due);
    set(Into.BestDue, std::min(Into.BestDue, From.BestDue));
  }
};

} // namespace

bool PathState::merge(const PathState &Other, bool Widen) {
  Join Both = {Widen};
  for (auto [V, Mine] : std::exchange(Values, Ranges())) {
    auto Theirs = Other.Values.find(V);
    bool Listed = Theirs != Other.Values.end();
    bool Grows = !Listed || !includes(Mine, Theirs->second);
    Both.Changed |= Grows;
    if (Listed && !(Grows && Widen))
      Values[V] = hull(Mine, Theirs->second);
  }
  for (auto [Mine, Theirs] : llvm::zip(Labels, Other.Labels))
    Both(Mine, Theirs);
  Both(Now, Other.Now);
  Both(LongestPiece, Other.LongestPiece);
  Both(SpanAtRelease, Other.SpanAtRelease);
  Both(Suspensions, Other.Suspensions);
  Both(Sends, Other.Sends);
  Both(Awaits, Other.Awaits);
  Both(Outputs, Other.Outputs);
  Both.set(Best, std::min(Best, Other.Best));
  LeastWork = std::min(LeastWork, Other.LeastWork);
  return Both.Changed;
}

bool PathState::coversValues(const PathState &Other) const {
  return llvm::all_of(Values, [&](const auto &Mine) {
    auto Theirs = Other.Values.find(Mine.first);
    return Theirs != Other.Values.end() &&
           includes(Mine.second, Theirs->second);
  });
}
