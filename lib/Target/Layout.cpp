// Draws a template as a column of locations in their own order.
//
//                  .----------------.      An arrival has a track of its own
//          name   (o)               |      above its target.
//     invariant    |\  label        |
//                  | '--------------|--.   An edge has a row under its source,
//                  | label          |  |   and then a lane on the right.
//                 (o)               |  |   One edge to the next location runs
//                  |\  label        |  |   straight down.
//                  | '--------------'  |

#include "Export.h"

#include "creol/CTA/Limits.h"
#include "creol/CTA/Print.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/MathExtras.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

// Lengths in UPPAAL's pixels. The font's are on the generous side.
constexpr int64_t CharWidth = 8, LineHeight = 17;
/// From the centre of a location to what stands around it.
constexpr int64_t Clearance = 34;
/// Between parallel lines, and between a line and a label.
constexpr int64_t Pitch = 17, Margin = 6;
/// Characters in a line of a label.
constexpr size_t LineLength = 56;

std::string uppaal::wrapLabel(StringRef Text) {
  if (Text.contains('"'))
    return Text.str();
  std::string Result;
  while (Text.size() > LineLength) {
    // Prefer to break after a whole update or conjunct.
    size_t Break = Text.find(' ', LineLength);
    for (StringRef After : {" ", "|| ", "&& ", ", "})
      if (size_t At = Text.take_front(LineLength + 1).rfind(After);
          At != StringRef::npos && At >= LineLength / 3)
        Break = At + After.size() - 1;
    if (Break == StringRef::npos)
      break;
    Result += Text.take_front(Break);
    Result += '\n';
    Text = Text.drop_front(Break + 1);
  }
  return Result + Text.str();
}

namespace {
struct Size {
  int64_t Width = 0, Height = 0;
};

/// Assigns vertical stretches to lanes so that those in one lane are disjoint.
/// Taking them by their lower ends puts a nested one inside the one around it.
class Lanes {
public:
  explicit Lanes(size_t Stretches)
      : Leaves(NextPowerOf2(Stretches)), FreeFrom(2 * Leaves, INT64_MIN) {}

  /// Takes the innermost lane that is free from Top on.
  size_t take(int64_t Top, int64_t Bottom) {
    size_t Node = 1;
    while (Node < Leaves)
      Node = 2 * Node + (FreeFrom[2 * Node] >= Top);
    FreeFrom[Node] = Bottom;
    for (size_t Up = Node / 2; Up; Up /= 2)
      FreeFrom[Up] = std::min(FreeFrom[2 * Up], FreeFrom[2 * Up + 1]);
    return Node - Leaves;
  }

private:
  size_t Leaves;
  /// A tree of minima over where each lane's last stretch ends.
  std::vector<int64_t> FreeFrom;
};

class Column {
public:
  Column(const Model &M, Template &T);
  void draw();

private:
  /// The edges that are routed past one location.
  struct Band {
    std::vector<unsigned> Arrivals, Departures;
    std::optional<unsigned> Straight;
  };
  /// The nails of an edge on its way to its lane, and on from it.
  struct Bends {
    std::vector<Point> Out, In;
  };

  Size placeLabels(Edge &E, int64_t X, int64_t Y);
  int64_t placeName(Location &L);
  void sortEdges();
  void drawArrivals(const Band &B);
  void drawDepartures(const Band &B, int64_t Centre);
  void drawLanes();
  Point at(int64_t X, int64_t Y);

  const Model &M;
  Template &T;
  std::vector<Band> Bands;
  std::vector<Bends> Routes;
  /// The column's axis, the first free row, and the right edge of all so far.
  int64_t Axis = 0, Row = 0, Right = 0;
};
} // namespace

static Size measure(StringRef Label) {
  Size S;
  std::string Wrapped = uppaal::wrapLabel(Label);
  for (StringRef Rest = Wrapped, Line; !Rest.empty(); S.Height += LineHeight) {
    std::tie(Line, Rest) = Rest.split('\n');
    S.Width = std::max<int64_t>(S.Width, Line.size() * CharWidth);
  }
  return S;
}

static Point clamped(int64_t X, int64_t Y) {
  auto Clamp = [](int64_t Value) -> int {
    return std::clamp<int64_t>(Value, -limits::Coordinate, limits::Coordinate);
  };
  return {Clamp(X), Clamp(Y)};
}

/// Starts to the right of what is already drawn, if there is any.
Column::Column(const Model &M, Template &T)
    : M(M), T(T), Bands(T.Locations.size()), Routes(T.Edges.size()) {
  std::optional<Point> Corner;
  auto Include = [&](const std::optional<Point> &P) {
    if (P)
      Corner = {std::max(P->X, Corner.value_or(*P).X),
                std::min(P->Y, Corner.value_or(*P).Y)};
  };
  for (const Location &L : T.Locations)
    for (const std::optional<Point> &P :
         {L.At, L.NameAt, L.InvariantAt, L.RateAt})
      Include(P);
  for (const Edge &E : T.Edges) {
    for (const std::optional<Point> &P :
         {E.SelectAt, E.GuardAt, E.SyncAt, E.UpdateAt, E.ProbabilityAt})
      Include(P);
    for (Point Nail : E.Nails)
      Include(Nail);
  }
  if (Corner) {
    // Room for a label that starts there, and for one that ends at the column.
    Right = Axis = Corner->X + 2 * int64_t(LineLength) * CharWidth;
    Row = Corner->Y;
  }
}

Point Column::at(int64_t X, int64_t Y) {
  Right = std::max(Right, Axis + X);
  return clamped(Axis + X, Y);
}

/// Stacks the labels that have no place yet, from a top left corner.
Size Column::placeLabels(Edge &E, int64_t X, int64_t Y) {
  Size Block;
  auto Place = [&](StringRef Text, std::optional<Point> &At) {
    if (Text.empty() || At)
      return;
    At = clamped(X, Y + Block.Height);
    Size S = measure(Text);
    Block = {std::max(Block.Width, S.Width), Block.Height + S.Height};
  };
  EdgeLabels Labels = labelsOf(M, E);
  Place(Labels.Select, E.SelectAt);
  Place(Labels.Guard, E.GuardAt);
  Place(Labels.Sync, E.SyncAt);
  Place(Labels.Update, E.UpdateAt);
  Place(Labels.Probability, E.ProbabilityAt);
  Right = std::max(Right, X + Block.Width);
  return Block;
}

/// Puts a location's labels on its left. Returns where they end below.
int64_t Column::placeName(Location &L) {
  int64_t X = L.At->X - Clearance + Margin, Y = L.At->Y;
  if (!L.NameAt && !L.Branchpoint)
    L.NameAt = clamped(X - measure(L.Name).Width, Y - LineHeight);
  auto Place = [&](StringRef Text, std::optional<Point> &At) {
    if (Text.empty() || At)
      return;
    Size S = measure(Text);
    At = clamped(X - S.Width, Y);
    Y += S.Height;
  };
  Place(L.Invariant ? toString(M, L.Invariant) : "", L.InvariantAt);
  Place(rateToString(M, L), L.RateAt);
  return Y;
}

void Column::sortEdges() {
  for (unsigned I = 0; I != T.Edges.size(); ++I) {
    Edge &E = T.Edges[I];
    const std::optional<Point> &From = T.Locations[E.Source].At,
                               &To = T.Locations[E.Target].At;
    bool Drawn = !E.Nails.empty() || E.SelectAt || E.GuardAt || E.SyncAt ||
                 E.UpdateAt || E.ProbabilityAt;
    bool Bare = E.Selects.empty() && !E.Guard && !E.Channel &&
                E.Updates.empty() && !E.Probability;
    if (From && To && (Drawn || (Bare && E.Source != E.Target))) {
      Point Bend = E.Nails.empty() ? *To : E.Nails.front();
      placeLabels(E, (int64_t(From->X) + Bend.X) / 2 + Margin,
                  (int64_t(From->Y) + Bend.Y) / 2 + Margin);
    } else if (!From && !To && E.Target == E.Source + 1 &&
               !Bands[E.Source].Straight) {
      Bands[E.Source].Straight = I;
    } else {
      Bands[E.Source].Departures.push_back(I);
      if (E.Source != E.Target)
        Bands[E.Target].Arrivals.push_back(I);
    }
  }
}

/// The highest track comes closest to the axis, so that none crosses another.
void Column::drawArrivals(const Band &B) {
  int64_t X = Pitch, Last = Row + Pitch * (int64_t(B.Arrivals.size()) - 1);
  for (unsigned I : B.Arrivals) {
    X += Pitch;
    Routes[I].In = {at(X, Row)};
    if (Row != Last)
      Routes[I].In.push_back(at(X, Last));
    Row += Pitch;
  }
}

/// The lowest row leaves closest to the axis. A loop runs round its labels.
void Column::drawDepartures(const Band &B, int64_t Centre) {
  auto IsLoop = [&](unsigned I) {
    return T.Edges[I].Source == T.Edges[I].Target;
  };
  int64_t Tracks = B.Departures.size() + count_if(B.Departures, IsLoop);
  int64_t X = Pitch * (Tracks + 1), LabelX = X + Pitch,
          Fan = Centre + Clearance;
  auto Turn = [&] {
    std::vector<Point> Nails = {at(X, Fan), at(X, Row)};
    if (Row == Fan)
      Nails.pop_back();
    X -= Pitch;
    return Nails;
  };
  for (unsigned I : B.Departures) {
    Edge &E = T.Edges[I];
    std::vector<Point> &Nails = Routes[I].Out;
    int64_t Top = Row;
    if (IsLoop(I))
      Nails = Turn();
    Size Block = placeLabels(E, Axis + LabelX, Top + Margin);
    Row += Block.Height + 2 * Margin;
    if (IsLoop(I)) {
      int64_t Far = LabelX + Block.Width + Margin;
      Nails.insert(Nails.end(), {at(Far, Top), at(Far, Row)});
      append_range(Nails, reverse(Turn()));
    } else {
      Nails = Turn();
    }
    Row += Pitch;
  }
}

void Column::drawLanes() {
  auto Stretch = [&](unsigned I) -> std::pair<int, int> {
    return std::minmax(Routes[I].Out.back().Y, Routes[I].In.front().Y);
  };
  std::vector<unsigned> Order;
  for (const Band &B : Bands)
    append_range(Order, B.Arrivals);
  stable_sort(Order, [&](unsigned A, unsigned B) {
    return Stretch(A).second < Stretch(B).second;
  });
  Lanes Free(Order.size());
  for (unsigned I : Order) {
    Bends &R = Routes[I];
    int64_t X =
        Right + Pitch * (1 + Free.take(Stretch(I).first, Stretch(I).second));
    R.Out.insert(R.Out.end(),
                 {clamped(X, R.Out.back().Y), clamped(X, R.In.front().Y)});
    append_range(R.Out, R.In);
  }
}

void Column::draw() {
  sortEdges();
  for (size_t I = 0; I != Bands.size(); ++I) {
    const Band &B = Bands[I];
    Location &L = T.Locations[I];
    drawArrivals(B);
    int64_t Centre = Row + Clearance - Pitch;
    bool InColumn = !L.At;
    if (InColumn)
      L.At = at(0, Centre);
    int64_t NameEnd = placeName(L);
    Row = Centre + Clearance;
    drawDepartures(B, Centre);
    if (B.Straight)
      Row += placeLabels(T.Edges[*B.Straight], Axis + 2 * Margin, Row).Height;
    Row = std::max(Row, InColumn ? NameEnd : Row) + Pitch;
  }
  drawLanes();
  for (size_t I = 0; I != Routes.size(); ++I)
    if (T.Edges[I].Nails.empty())
      T.Edges[I].Nails = std::move(Routes[I].Out);
}

void uppaal::layOut(const Model &M, Template &T) { Column(M, T).draw(); }
