// A run as a chart in SVG, whose parts link to the lines of the source.

#include "Schedule.h"
#include "Words.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/JSON.h"

#include <cmath>
#include <map>

using namespace creol;
using namespace creol::analysis;
using namespace creol::report;
using llvm::formatv;

std::string report::escape(llvm::StringRef Text) {
  std::string Escaped;
  llvm::raw_string_ostream OS(Escaped);
  llvm::printHTMLEscaped(Text, OS);
  return llvm::json::isUTF8(Escaped) ? Escaped : llvm::json::fixUTF8(Escaped);
}

namespace {

class Gantt {
public:
  Gantt(const Run &R, const Schedule &S, llvm::raw_ostream &OS);
  void print(llvm::StringRef Unit);

private:
  static constexpr int Width = 960, Right = 24, Top = 28;
  /// About how wide a letter is.
  static constexpr double Letter = 6.5;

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
  /// The room for names, and for each row.
  int Left = 90, Pitch = S.Rows.size() > 20 ? 20 : 26;
  int Height = Top;
};

} // namespace

Gantt::Gantt(const Run &R, const Schedule &S, llvm::raw_ostream &OS)
    : R(R), S(S), OS(OS) {
  for (const Row &Own : S.Rows)
    Left = std::clamp<int>(50 + 1.2 * Letter *
                                    R.Activations[Own.Who].Method.size(),
                           Left, Width / 3);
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
                                        "holding", "travelling"};
  static const char *const Words[] = {
      "waits for the processor", "runs", "is suspended",
      "holds the processor for a reply", "is on its way"};
  auto Is = static_cast<int>(Part.Is);
  bool Busy =
      Part.Is == Span::State::Running || Part.Is == Span::State::Holding;
  if (Part.From == Part.To &&
      (Part.Is != Span::State::Running || Part.Text.empty()))
    return;
  double From = x(Part.From), Length = std::max(x(Part.To) - From, 2.0);
  int Middle = Y.at(Own.Who), Half = Busy ? Pitch / 2 - 3
                                     : Part.Is == Span::State::Travelling ? 2
                                                                          : 4;
  OS << formatv(
      "<a href='#L{0}'><title>{1} {2} from {3} to {4}, line {0}{5}</title>"
      "<rect class='{6}' x='{7}' y='{8}' width='{9}' height='{10}'/>",
      Part.Line, escape(R.name(Own.Who)), Words[Is], R.time(Part.From),
      R.time(Part.To), Part.Text.empty() ? "" : ": " + escape(Part.Text),
      Classes[Is], From, Middle - Half, Length, 2 * Half);
  // A bare number in a bar would read as its length.
  std::string Label = "line " + std::to_string(Part.Line);
  if (Busy && Length > Letter * Label.size() && !Part.Text.empty())
    OS << formatv("<text class='line' x='{0}' y='{1}'>{2}</text>",
                  From + Length / 2, Middle + 4, Label);
  else if (Part.Is == Span::State::Suspended &&
           Length > Letter * Part.Text.size() + 12)
    OS << formatv("<text class='wait' x='{0}' y='{1}'>{2}</text>", From + 6,
                  Middle - 6, escape(Part.Text));
  OS << "</a>\n";
}

void Gantt::row(const Row &Own) {
  const Activation &A = R.Activations[Own.Who];
  int Middle = Y.at(Own.Who);
  OS << formatv("<text class='who{0}' x='{1}' y='{2}'>{3}#{4}</text>\n",
                Own.Missed                             ? " late"
                : llvm::is_contained(R.Chain, Own.Who) ? " measured"
                                                       : "",
                Left - 12, Middle + 4, escape(A.Method), A.Number);
  for (const Span &Part : Own.Spans)
    span(Own, Part);
  if (Own.Arrived >= S.From)
    OS << formatv("<path class='arrival' d='M{0} {1}l-7 -5v10z'>"
                  "<title>arrives at {2}</title></path>\n",
                  x(*Own.Arrived), Middle, R.time(*Own.Arrived));
  Ticks Due = A.Called + A.Deadline.value_or(0) * R.Denominator;
  if (A.Deadline && Due >= S.From && Due <= S.To)
    OS << formatv("<path class='deadline{0}' d='M{1} {2}v{4}'>"
                  "<title>deadline at {3}</title></path>\n",
                  Own.Missed ? " missed" : "", x(Due), Middle - Pitch / 2 + 2,
                  R.time(Due), Pitch - 4);
}

/// An arrow slants by as much time as its message takes.
void Gantt::messages() {
  constexpr double Barb = 7, Spread = 0.45;
  for (const Message &M : S.Messages) {
    int Edge = (Y.at(M.To) > Y.at(M.From) ? 1 : -1) * (Pitch / 2 - 4);
    double FromX = x(M.Sent), FromY = Y.at(M.From) + Edge, ToX = x(M.Received),
           ToY = Y.at(M.To) - Edge;
    double Back = std::atan2(FromY - ToY, FromX - ToX);
    OS << formatv("<path class='{0}' d='M{1} {2}L{3} {4}",
                  M.IsReply ? "reply" : "call", FromX, FromY, ToX, ToY);
    for (double Angle : {Back - Spread, Back + Spread})
      OS << formatv("M{0} {1}l{2} {3}", ToX, ToY, Barb * std::cos(Angle),
                    Barb * std::sin(Angle));
    OS << "'/>\n";
  }
}

void Gantt::print(llvm::StringRef Unit) {
  OS << formatv(
      "<svg class='gantt' viewBox='0 0 {0} {1}' role='img' aria-label='{2}'>\n",
      Width, Height, escape(R.Conclusion));
  OS << formatv("<text class='axis' x='{0}' y='16'>{1}</text>\n", Left - 24,
                escape(inUnit("time", Unit)));
  axis();
  for (const Row &Own : S.Rows)
    row(Own);
  messages();
  OS << "</svg>\n";
}

void report::printGantt(const Run &R, const Schedule &S, llvm::StringRef Unit,
                        llvm::raw_ostream &OS) {
  Gantt(R, S, OS).print(Unit);
}
