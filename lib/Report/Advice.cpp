// What to change, in words that the terminal and the page share.

#include "Words.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

#include <set>

using namespace creol;
using namespace creol::analysis;
using namespace creol::report;
using llvm::formatv;

static Advice advise(const Priorities &P) {
  switch (P.Is) {
  case Priorities::Outcome::AsWritten:
    return {"priorities: those in the source will do"};
  case Priorities::Outcome::NoneExist:
    return {"priorities: none exist",
            {"every order, also with ties, has a run that misses; the verdict "
             "is for those in the source"}};
  case Priorities::Outcome::NoneFound:
    return {"priorities: none were found",
            {"some may still exist; the verdict is for those in the source"}};
  case Priorities::Outcome::Found:
    break;
  }
  Advice Out = {
      "priorities: found",
      {"the verdict is for these; paste them in place of any others"}};
  std::set<std::string> Listed;
  for (const Priorities::Value &V : P.Values) {
    // An inherited method that is overridden has its class after an `@`.
    std::string Text =
        formatv("op {0} /*@priority {1}*/",
                llvm::StringRef(V.Method).split('@').first, V.Priority);
    if (Listed.insert(std::to_string(V.Line) + Text).second)
      Out.Annotations.push_back({V.Line, Text});
  }
  return Out;
}

static Advice advise(const Headroom &H) {
  if (H.MissesFrom == 0)
    return {"headroom: none",
            {H.FirstMiss + " misses even if no statement takes any time"}};
  if (!H.Proved && !H.MissesFrom)
    return {"headroom: unknown", {"no percentage could be decided"}};
  Advice Out;
  Out.Headline =
      H.isExact()     ? formatv("headroom: {0}%", *H.Proved).str()
      : !H.MissesFrom ? formatv("headroom: at least {0}%", *H.Proved).str()
      : !H.Proved
          ? formatv("headroom: at most {0}%", *H.MissesFrom - 1).str()
          : formatv("headroom: {0}..{1}%", *H.Proved, *H.MissesFrom - 1).str();
  if (H.Proved)
    Out.Notes.push_back(
        *H.Proved < 100
            ? formatv("it is schedulable with {0}% saved on each worst time",
                      100 - *H.Proved)
                  .str()
            : formatv("it is schedulable with each worst time at {0}%, rounded "
                      "up",
                      *H.Proved)
                  .str());
  if (H.MissesFrom)
    Out.Notes.push_back(formatv("at {0}%, {1} misses{2}", *H.MissesFrom,
                                H.FirstMiss, H.isExact() ? " first" : ""));
  if (H.MissesFrom && !H.isExact())
    Out.Notes.push_back("not every smaller percentage could be decided");
  return Out;
}

static std::string annotation(const Pattern &P) {
  if (!P.Deadline)
    return "@never";
  std::string Reply =
      formatv("@reply {0}..{1}", *P.EarliestReply, *P.LatestReply);
  return P.LeastGap > 0 ? formatv("@every {0}..inf @d {1} {2}", *P.LeastGap,
                                  *P.Deadline, Reply)
                              .str()
                        : Reply;
}

static Advice advise(const std::vector<Pattern> &Patterns) {
  Advice Out = {"proved for the operations that have no pattern",
                {"paste these into the interfaces, to check a class alone"}};
  Out.WasAsked = false;
  std::vector<std::string> Gapless, Once;
  for (const Pattern &P : Patterns) {
    Out.Annotations.push_back(
        {P.Line, formatv("op {0} /*{1}*/", P.Operation, annotation(P))});
    if (P.Deadline && !(P.LeastGap > 0))
      (P.LeastGap ? Gapless : Once).push_back(P.Operation);
    if (P.Deadline && P.IsCalledOutside)
      Out.Notes.push_back("the @reply of " + P.Operation +
                          " is not proved for the `_` that also serves it; "
                          "widen it to cover that object");
  }
  if (!Gapless.empty())
    Out.Notes.push_back("no gap above 0 is proved for " +
                        llvm::join(Gapless, ", "));
  if (!Once.empty())
    Out.Notes.push_back("any gap will do for what is called at most once: " +
                        llvm::join(Once, ", "));
  return Out;
}

std::vector<Advice> report::adviceOf(const Result &R) {
  std::vector<Advice> All;
  if (R.Priorities)
    All.push_back(advise(*R.Priorities));
  if (R.Headroom)
    All.push_back(advise(*R.Headroom));
  if (!R.Patterns.empty())
    All.push_back(advise(R.Patterns));
  return All;
}
