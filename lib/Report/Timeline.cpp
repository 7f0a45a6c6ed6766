// A run in a terminal: its steps, a timeline, and what it shows.

#include "Schedule.h"
#include "Words.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::analysis;
using namespace creol::report;
using State = Span::State;

void report::printTable(const Table &Rows, llvm::StringRef Align,
                        llvm::raw_ostream &OS) {
  std::vector<size_t> Widths;
  for (const std::vector<std::string> &Row : Rows) {
    Widths.resize(std::max(Widths.size(), Row.size()));
    for (size_t I = 0; I != Row.size(); ++I)
      Widths[I] = std::max(Widths[I], Row[I].size());
  }
  for (const std::vector<std::string> &Row : Rows) {
    std::string Line;
    for (size_t I = 0; I != Row.size(); ++I) {
      std::string Padding(Widths[I] - Row[I].size(), ' ');
      bool Left = Align[std::min(I, Align.size() - 1)] == 'l';
      Line += "  " + (Left ? Row[I] + Padding : Padding + Row[I]);
    }
    OS << llvm::StringRef(Line).rtrim() << '\n';
  }
}

namespace {

class Timeline {
public:
  Timeline(const Run &R, const Schedule &S);
  void print(llvm::StringRef Unit, llvm::raw_ostream &OS) const;

private:
  size_t column(Ticks T) const { return (T - S.From) * Scale + 0.5; }
  void paint(std::string &Bar, const Span &Part) const;
  std::string axis() const;
  std::string lane(unsigned Object) const;
  std::vector<std::string> row(const Row &Own) const;

  const Run &R;
  const Schedule &S;
  /// Columns for one tick; a whole number for each unit, if they fit.
  double Scale;
  size_t Width;
};

} // namespace

Timeline::Timeline(const Run &R, const Schedule &S) : R(R), S(S) {
  constexpr double Room = 48;
  double PerUnit = Room * R.Denominator / std::max<Ticks>(S.To - S.From, 1);
  Scale = (PerUnit < 1 ? PerUnit : std::min(int(PerUnit), 4)) / R.Denominator;
  Width = column(S.To) + 1;
}

void Timeline::paint(std::string &Bar, const Span &Part) const {
  size_t From = column(Part.From), To = column(Part.To);
  // Time on the processor stays visible however short it is.
  if (From == To && Part.From != Part.To && Part.Is == State::Running)
    ++To;
  for (size_t At = From; At != To; ++At)
    if (Bar[At] != '#')
      Bar[At] = ".#~=:"[static_cast<int>(Part.Is)];
}

std::string Timeline::axis() const {
  Ticks Step =
      tickSpacing(R, S, std::max<size_t>(Width / (R.time(S.To).size() + 3), 1));
  std::string Marks;
  for (Ticks T = (S.From + Step - 1) / Step * Step; T <= S.To; T += Step)
    if (Marks.empty() || column(T) > Marks.size()) {
      Marks.resize(column(T), ' ');
      Marks += R.time(T);
    }
  return Marks;
}

/// An object's processor, with the calls that it sends and the replies that it
/// gets.
std::string Timeline::lane(unsigned Object) const {
  std::string Bar(Width, '-');
  for (const Row &Own : S.Rows)
    for (const Span &Part : Own.Spans)
      if (R.Activations[Own.Who].Object == Object &&
          (Part.Is == State::Running || Part.Is == State::Holding))
        paint(Bar, Part);
  for (const Message &M : S.Messages)
    if (R.Activations[M.IsReply ? M.To : M.From].Object == Object)
      Bar[column(M.IsReply ? M.Received : M.Sent)] = M.IsReply ? '<' : '>';
  return Bar;
}

std::vector<std::string> Timeline::row(const Row &Own) const {
  const Activation &A = R.Activations[Own.Who];
  std::string Bar(Width, ' ');
  llvm::SetVector<llvm::StringRef> Waits;
  for (const Span &Part : Own.Spans) {
    paint(Bar, Part);
    if (Part.From != Part.To &&
        (Part.Is == State::Suspended || Part.Is == State::Holding))
      Waits.insert(Part.Text);
  }
  if (Own.Missed)
    Bar[column(std::max(A.Called + *A.Deadline * R.Denominator, S.From))] = 'X';

  std::vector<std::string> Notes;
  if (A.Caller && (A.Delayed || R.Activations[*A.Caller].Object != A.Object))
    Notes.push_back("from " + R.name(*A.Caller));
  if (!Waits.empty())
    Notes.push_back("waits in " + llvm::join(Waits, ", then in "));
  return {(R.Objects.size() > 1 ? "  " : "") + A.Method + "#" +
              std::to_string(A.Number),
          Bar, llvm::join(Notes, "; ")};
}

void Timeline::print(llvm::StringRef Unit, llvm::raw_ostream &OS) const {
  Table Rows = {{inUnit("time", Unit), axis()}};
  for (unsigned Object = 0; Object != R.Objects.size(); ++Object) {
    if (R.Objects.size() > 1)
      Rows.push_back({R.Objects[Object], lane(Object)});
    for (const Row &Own : S.Rows)
      if (R.Activations[Own.Who].Object == Object)
        Rows.push_back(row(Own));
  }
  printTable(Rows, "l", OS);

  static const std::pair<char, const char *> Key[] = {
      {'#', "runs"},       {'.', "waits for the processor"},
      {'~', "suspended"},  {'=', "holds the processor for a reply"},
      {'>', "calls"},      {'<', "gets a reply"},
      {':', "on its way"}, {'X', "misses"}};
  for (auto [Mark, Means] : Key)
    if (char Wanted = Mark;
        llvm::any_of(llvm::drop_begin(Rows), [&](const auto &Row) {
          return llvm::is_contained(Row[1], Wanted);
        }))
      OS << "  " << Mark << ' ' << Means;
  OS << '\n';
  if (S.Bystanders)
    OS << "  " << aboutBystanders(S) << '\n';
}

void report::printRun(const Run &R, llvm::StringRef Unit,
                      llvm::raw_ostream &OS) {
  constexpr size_t MostEvents = 60;
  Schedule S(R, MostEvents);
  if (S.FirstEvent)
    OS << "\n  (" << S.FirstEvent
       << " earlier steps are in the output of --json)";
  Table Steps = {{inUnit("time", Unit), "who", "line", "what"}};
  for (const Event &E : llvm::drop_begin(R.Events, S.FirstEvent))
    Steps.push_back({R.time(E.Time), R.name(E.Who),
                     E.Line ? std::to_string(E.Line) : "", R.describe(E)});
  if (Steps.size() > 1) {
    OS << '\n';
    printTable(Steps, "rlrl", OS);
  }
  if (S.To > S.From && !S.Rows.empty()) {
    OS << '\n';
    Timeline(R, S).print(Unit, OS);
  }
  if (!R.Conclusion.empty())
    OS << "\n  " << R.Conclusion << '\n';
}
