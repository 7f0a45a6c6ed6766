// The checker accepts what the finder claims, and nothing that is tighter.

#include "Bounds/Finder/Parts.h"
#include "Bounds/Finder/Responses.h"

#include "creol/Abstract/Abstract.h"
#include "creol/Parse/Parse.h"
#include "creol/Sema/Sema.h"

#include <gtest/gtest.h>

using namespace creol;
using namespace creol::prover;

namespace {

/// Its responses depend on each other through a helper of a low priority,
/// through an awaited call, and through jitter.
constexpr const char *Tangled = R"(
  interface I begin with Any
    op alarm /*@every 48 @jitter 45 @d99*/ op bulk /*@every 90 @d90*/
    op sweep /*@every 170..inf @d150*/
  end
  class C implements I begin var odd: Bool
    op pause /*@priority 0*/ == release
    op log /*@priority 1*/ == skip /*@w2*/
  with Any
    op alarm /*@priority 2*/ == skip /*@b1*/
    op bulk /*@priority 3*/ == odd := ~odd; if odd then pause(;); release fi; skip /*@b4*/; release; skip /*@b4*/
    op sweep /*@priority 1*/ == skip /*@b4*/; await log(;) /*@d80*/; skip /*@b4*/; release; skip /*@b4*/
  end)";

/// The proxy's least time depends on how late the table answers.
constexpr const char *Chain = R"(
  interface Timer begin with Any op tick /*@every 100 @d90*/ end
  interface Cache begin with Any op fetch end
  interface Store begin with Any op load end
  interface Disk begin with Any op warm /*@reply 3*/ end
  class Client(c: Cache) implements Timer begin with Any
    op tick == skip /*@b1 @w8*/; c.fetch(;) /*@d70*/
  end
  class Proxy(d: Disk, s: Store) implements Cache begin with Any
    op fetch == w!d.warm() /*@d9*/; s.load(;) /*@d9*/; if ~w? then skip /*@b31*/ fi
  end
  class Table implements Store begin with Any op load == skip /*@b4 @w5*/ end
  /*@object client = Client(proxy) @object proxy = Proxy(_, table) @object table = Table() */)";

class Checker : public testing::Test {
protected:
  void open(const char *Source, const Selection &Wanted) {
    std::optional<ast::Program> Parsed =
        parseCreol(Diags.addFile("c.creol", Source), {}, Diags);
    ASSERT_TRUE(Parsed && checkProgram(*Parsed, Diags));
    Core = abstractProgram(*Parsed, {}, Diags);
    Index.emplace(*Core);
    Sys = System::build(*Core, *Index, Wanted, Diags);
    ASSERT_TRUE(Sys);
    Composer Links(*Sys, /*Counting=*/false);
    while (std::optional<Part> Next = Links.next()) {
      TaskSet Set(*Next);
      ResponseClaims Bounds = findResponses(Set).Claims;
      Links.accept(Set, Guarantee::of(Set, responsesOf(Bounds)), Bounds);
    }
    Found = Links.claims();
    ASSERT_EQ(rejection([](Claims &) {}), "");
  }

  /// What the checker says of the claims that were found, after a change.
  template <typename Function>
  std::string rejection(Function Change, Searched Search = nullptr) {
    Claims Changed = Found;
    Change(Changed);
    return toString(Proof::check(*Sys, Changed, Search).takeError());
  }

  Diagnostics Diags;
  std::optional<ast::Program> Core;
  std::optional<ast::Declarations> Index;
  std::unique_ptr<System> Sys;
  Claims Found;
};

class EachPolicy : public Checker,
                   public testing::WithParamInterface<const char *> {};
INSTANTIATE_TEST_SUITE_P(Checker, EachPolicy,
                         testing::Values("edf", "fps", "fcfs", "any"));

TEST_P(EachPolicy, RejectsEachTighterPartOfAResponse) {
  open(Tangled, {"", false, GetParam()});
  for (TaskId Id : Found.Tasks.front()->ids()) {
    SCOPED_TRACE(Id.Value);
    auto Rejects = [&](void (*Tighten)(ResponseClaim &)) {
      return rejection([&](Claims &All) {
               Tighten((*All.Tasks.front())[Id]);
             }).find("the response of C.") == 0;
    };
    ASSERT_NE((*Found.Tasks.front())[Id].Response, Unbounded);
    EXPECT_TRUE(Rejects([](ResponseClaim &C) { --C.Response; }));
    EXPECT_TRUE(Rejects([](ResponseClaim &C) { --C.BusyPeriod; }));
    EXPECT_TRUE(Rejects([](ResponseClaim &C) { C.Starts.clear(); }));
    EXPECT_TRUE(Rejects([](ResponseClaim &C) { C.Starts.front() /= 2; }));
  }
}

/// As a finder would that left out the pass which shows a fixed point.
TEST_F(Checker, RejectsAResponseThatAssumedLessOfAnother) {
  open(Tangled, {"", false, "fps"});
  EXPECT_EQ(rejection([](Claims &All) {
              (*All.Tasks.front())[TaskId{1}].Response += 90;
            }),
            "the response of C.alarm");
}

constexpr LinkId ToProxy = {0}, ToTable = {1};

TEST_F(Checker, RejectsTighterReplies) {
  open(Chain, {"", true});
  EXPECT_EQ(rejection([](Claims &All) { ++All.Links[ToTable].Response.Low; }),
            "the replies to the calls from proxy to table.load");
  EXPECT_EQ(rejection([](Claims &All) { --All.Links[ToProxy].Response.High; }),
            "the replies to the calls from client to proxy.fetch");
  // That is the least reply if the table answers at once.
  EXPECT_EQ(
      rejection([](Claims &All) { All.Links[ToProxy].Response.Low = 31; }),
      "the replies to the calls from client to proxy.fetch");
}

void tightenBelow(Range &X) { X.High = std::max(X.High, ++X.Low); }
void tightenAbove(Range &X) { X.Low = std::min(X.Low, --X.High); }

TEST_F(Checker, RejectsTighterGaps) {
  open(Chain, {"", true});
  for (void (*Tighten)(Stream &) :
       {+[](Stream &S) { tightenBelow(S.When.Every); },
        +[](Stream &S) { tightenAbove(S.When.Every); },
        +[](Stream &S) { tightenBelow(S.When.First); },
        +[](Stream &S) { tightenAbove(S.When.First); },
        +[](Stream &S) { --S.When.Jitter; }, +[](Stream &S) { --S.Hops; }})
    EXPECT_EQ(rejection([&](Claims &All) {
                Tighten(All.Links[ToTable].Streams.at(0));
              }),
              "the gaps of the calls from proxy to table.load");
}

TEST_F(Checker, RejectsANegativeGap) {
  open(Chain, {"", true});
  EXPECT_EQ(rejection([](Claims &All) {
              All.Links[ToTable].Streams.at(0).When.Every.Low = -1;
            }),
            "each claim is a time or a count");
}

TEST_F(Checker, RejectsCallsThatAreLeftOut) {
  open(Chain, {"", true});
  EXPECT_EQ(rejection([](Claims &All) {
              All.Links[ToTable].Streams.clear();
              All.Tasks.back()->clear();
            }),
            "the gaps of the calls from proxy to table.load");
}

TEST_F(Checker, RejectsACountThatNoSearchHasShown) {
  open(Chain, {"", true});
  constexpr ObjectId Proxy = {1}, Store = {2};
  Proof Bounded = llvm::cantFail(Proof::check(*Sys, Found));
  auto Search = [&](const Part &Of) {
    Guarantee Kept = Bounded[Of.Id];
    Kept.IsBySearch = true;
    Kept.InFlight[Store] = 2;
    return std::optional(Kept);
  };
  auto Counting = [&](Amount Most, bool IsProxySearched) {
    return [=](Claims &All) {
      All.InFlight[{Proxy, Store}] = Most;
      All.Tasks[Store].reset();
      if (IsProxySearched)
        All.Tasks[Proxy].reset();
    };
  };
  const char *Wrong = "the count of the calls from proxy to table.load";
  EXPECT_EQ(rejection(Counting(2, true), Search), "");
  EXPECT_EQ(rejection(Counting(1, true), Search), Wrong);
  EXPECT_EQ(rejection(Counting(2, false), Search), Wrong);
  EXPECT_EQ(rejection(Counting(2, true)),
            "proxy was searched under these assumptions");
}

} // namespace
