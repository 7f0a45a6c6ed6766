#include "Gantt.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include <map>

using namespace creol;
using namespace creol::analysis;
using namespace creol::report;
using llvm::formatv;

std::string report::escape(llvm::StringRef Text) {
  std::string Escaped;
  llvm::raw_string_ostream OS(Escaped);
  llvm::printHTMLEscaped(Text, OS);
  return Escaped;
}

namespace {

class Gantt {
public:
  Gantt(const Run &R, const Schedule &S, llvm::raw_ostream &OS);
  void print();

private:
  static constexpr int Width = 960, Left = 130, Right = 24, Top = 28,
                       Pitch = 26;

  double x(Ticks T) const {
    return Left + double(Width - Left - Right) * (T - S.From) /
                      std::max<Ticks>(S.To - S.From, 1);
  }
  void axis();
  void span(const Row &Own, const Span &Part);
  void row(const Row &Own);
  void messages();

  const Run &R;
  const Schedule &S;
  llvm::raw_ostream &OS;
  /// The middle of each activation's row, and the top of each object's lane.
  std::map<unsigned, int> Y;
  std::vector<int> Lanes;
  int Height = Top;
};

} // namespace

Gantt::Gantt(const Run &R, const Schedule &S, llvm::raw_ostream &OS)
    : R(R), S(S), OS(OS) {
  for (unsigned Object = 0; Object != R.Objects.size(); ++Object) {
    Lanes.push_back(Height);
    Height += R.Objects.size() > 1 ? Pitch : 4;
    for (const Row &Own : S.Rows)
      if (R.Activations[Own.Who].Object == Object) {
        Y[Own.Who] = Height + Pitch / 2;
        Height += Pitch;
      }
    Height += 8;
  }
  Lanes.push_back(Height);
}

void Gantt::axis() {
  for (unsigned Object = 0; R.Objects.size() > 1 && Object != R.Objects.size();
       ++Object)
    OS << formatv("<rect class='lane' x='0' y='{0}' width='{1}' height='{2}'/>"
                  "<text class='object' x='8' y='{3}'>{4}</text>\n",
                  Lanes[Object], Width, Lanes[Object + 1] - Lanes[Object] - 4,
                  Lanes[Object] + 18, escape(R.Objects[Object]));
  Ticks Step = tickSpacing(R, S, 14);
  for (Ticks T = (S.From + Step - 1) / Step * Step; T <= S.To; T += Step)
    OS << formatv("<path class='grid' d='M{0} {1}V{2}'/>"
                  "<text class='tick' x='{0}' y='16'>{3}</text>\n",
                  x(T), Top - 6, Height - 4, R.time(T));
}

void Gantt::span(const Row &Own, const Span &Part) {
  static const char *const Classes[] = {"queued", "running", "suspended",
                                        "holding"};
  static const char *const Words[] = {"waits for the processor", "runs",
                                      "is suspended",
                                      "holds the processor for a reply"};
  auto Is = static_cast<int>(Part.Is);
  bool Busy =
      Part.Is == Span::State::Running || Part.Is == Span::State::Holding;
  if (Part.From == Part.To &&
      (Part.Is != Span::State::Running || Part.Text.empty()))
    return;
  double From = x(Part.From), Length = std::max(x(Part.To) - From, 2.0);
  int Middle = Y.at(Own.Who), Half = Busy ? 9 : 4;
  OS << formatv(
      "<a href='#L{0}'><title>{1} {2} from {3} to {4}, line {0}{5}</title>"
      "<rect class='{6}' x='{7}' y='{8}' width='{9}' height='{10}'/>",
      Part.Line, escape(R.name(Own.Who)), Words[Is], R.time(Part.From),
      R.time(Part.To), Part.Text.empty() ? "" : ": " + escape(Part.Text),
      Classes[Is], From, Middle - Half, Length, 2 * Half);
  if (Busy && Length > 22 && !Part.Text.empty())
    OS << formatv("<text class='line' x='{0}' y='{1}'>{2}</text>",
                  From + Length / 2, Middle + 4, Part.Line);
  else if (Part.Is == Span::State::Suspended &&
           Length > 6.5 * Part.Text.size() + 12)
    OS << formatv("<text class='wait' x='{0}' y='{1}'>{2}</text>", From + 6,
                  Middle - 6, escape(Part.Text));
  OS << "</a>\n";
}

void Gantt::row(const Row &Own) {
  const Activation &A = R.Activations[Own.Who];
  int Middle = Y.at(Own.Who);
  OS << formatv("<text class='who{0}' x='{1}' y='{2}'>{3}#{4}</text>\n",
                Own.Missed ? " late" : "", Left - 12, Middle + 4,
                escape(A.Method), A.Number);
  for (const Span &Part : Own.Spans)
    span(Own, Part);
  if (A.Called >= S.From)
    OS << formatv("<path class='arrival' d='M{0} {1}l-7 -5v10z'>"
                  "<title>called at {2}</title></path>\n",
                  x(A.Called), Middle, R.time(A.Called));
  Ticks Due = A.Called + A.Deadline.value_or(0) * R.Denominator;
  if (A.Deadline && Due >= S.From && Due <= S.To)
    OS << formatv("<path class='deadline{0}' d='M{1} {2}v22'>"
                  "<title>deadline at {3}</title></path>\n",
                  Own.Missed ? " missed" : "", x(Due), Middle - 11,
                  R.time(Due));
}

/// The calls and replies between objects.
void Gantt::messages() {
  for (const Event &E : llvm::drop_begin(R.Events, S.FirstEvent)) {
    const Activation &A = R.Activations[E.Who];
    bool IsCall = E.Is == Event::Kind::Call;
    if (!isMessage(R, S, E))
      continue;
    int From = Y.at(IsCall ? *A.Caller : E.Who),
        To = Y.at(IsCall ? E.Who : *A.Caller);
    int Way = To > From ? 1 : -1;
    OS << formatv("<path class='{0}' d='M{1} {2}V{3}m-3 {4}l3 {5}l3 {4}'/>\n",
                  IsCall ? "call" : "reply", x(E.Time), From + 9 * Way,
                  To - 9 * Way, -6 * Way, 6 * Way);
  }
}

void Gantt::print() {
  OS << formatv(
      "<svg class='gantt' viewBox='0 0 {0} {1}' role='img' aria-label='{2}'>\n",
      Width, Height, escape(R.Conclusion));
  axis();
  for (const Row &Own : S.Rows)
    row(Own);
  messages();
  OS << "</svg>\n";
}

void report::printGantt(const Run &R, const Schedule &S,
                        llvm::raw_ostream &OS) {
  Gantt(R, S, OS).print();
}
