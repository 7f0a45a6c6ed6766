// Stores `[[name=value]]` attributes in the fields that they stand for.

#include "Actions.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

namespace {
/// Stores one attribute in a field of its owner. Each `into` returns
/// whether the attribute has that name.
struct AttributeReader {
  const Attribute &A;
  ParseActions &B;

  template <typename Written, typename Field>
  bool store(StringRef Name, Field &Into, StringRef Example) const {
    if (A.Name != Name)
      return false;
    if (const auto *Value = std::get_if<Written>(&A.Value))
      Into = *Value;
    else
      B.error(A.Loc, "write this attribute as in '" + Name + Example + "'");
    return true;
  }
  bool into(StringRef Name, std::optional<Point> &Into) const {
    return store<Point>(Name, Into, "=(0,80)");
  }
  bool into(StringRef Name, uint32_t &Into) const {
    int64_t Value = 0;
    if (!store<int64_t>(Name, Value, "=12"))
      return false;
    if (Value < 0)
      B.error(A.Loc, "'" + Name + "' cannot be negative");
    Into = Value;
    return true;
  }
  bool into(Origin &From) const {
    return into("line", From.Line) || into("column", From.Column) ||
           store<std::string>("role", From.Role, "=\"await\"");
  }
  void refuse(StringRef Owner) const {
    B.error(A.Loc, Owner + " has no attribute '" + A.Name + "'");
  }
};
} // namespace

void cta::applyAttributes(Template &T, ArrayRef<Attribute> List,
                          ParseActions &B) {
  for (const Attribute &A : List)
    if (AttributeReader O{A, B}; !O.into(T.From))
      O.refuse("a template");
}

void cta::applyAttributes(Location &L, ArrayRef<Attribute> List,
                          ParseActions &B) {
  for (const Attribute &A : List)
    if (AttributeReader O{A, B}; !O.into(L.From) && !O.into("at", L.At) &&
                                 !O.into("name_at", L.NameAt) &&
                                 !O.into("invariant_at", L.InvariantAt) &&
                                 !O.into("rate_at", L.RateAt))
      O.refuse("a location");
}

void cta::applyAttributes(Edge &E, ArrayRef<Attribute> List, ParseActions &B) {
  for (const Attribute &A : List)
    if (AttributeReader O{A, B};
        !O.into(E.From) && !O.into("select_at", E.SelectAt) &&
        !O.into("guard_at", E.GuardAt) && !O.into("sync_at", E.SyncAt) &&
        !O.into("assign_at", E.UpdateAt) &&
        !O.into("probability_at", E.ProbabilityAt) &&
        !O.store<std::vector<Point>>("nails", E.Nails, "={(0,80), (40,80)}"))
      O.refuse("an edge");
}

void cta::applyAttributes(Query &Q, ArrayRef<Attribute> List, ParseActions &B) {
  for (const Attribute &A : List) {
    std::monostate NoValue;
    if (AttributeReader O{A, B};
        O.store<std::monostate>("premise", NoValue, ""))
      Q.Premise = true;
    else if (O.store<std::monostate>("decisive", NoValue, ""))
      Q.Decisive = true;
    else if (O.store<std::monostate>("divergent", NoValue, ""))
      Q.Divergent = true;
    else
      O.refuse("a query");
  }
}
