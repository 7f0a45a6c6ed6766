#include "Support/Budget.h"

#include <gtest/gtest.h>

#include <list>

using namespace creol;

namespace {

TEST(Budget, MoreWorkLiftsOnlyTheLimitOnWork) {
  std::atomic<bool> Stop{false};
  Budget User(0, 0, &Stop), Share(User);
  Share.allowUpTo(10);
  EXPECT_TRUE(Share.charge(10));
  EXPECT_FALSE(Share.charge(1));
  EXPECT_EQ(Share.reached(), Limit::Work);
  EXPECT_EQ(User.reached(), std::nullopt);
  EXPECT_EQ(User.work(), 0U);
  Share.allowUpTo(20);
  EXPECT_TRUE(Share.poll());

  Stop = true;
  EXPECT_FALSE(Share.poll());
  Stop = false;
  Share.allowUpTo(30);
  EXPECT_EQ(Share.reached(), Limit::Interrupt);
  EXPECT_EQ(User.reached(), Limit::Interrupt);
  EXPECT_EQ(Budget(User).reached(), Limit::Interrupt);
}

TEST(Budget, TimeEndsAShareAndThenAll) {
  Budget Long(1e6, 0, nullptr), Short(Long, 0.001), Inner(Short);
  while (Inner.charge(1))
    continue;
  EXPECT_EQ(Short.reached(), Limit::Time);
  EXPECT_TRUE(Long.poll());

  Budget User(0.001, 0, nullptr), One(User), Other(User, 1e6);
  while (One.charge(1))
    continue;
  EXPECT_EQ(User.reached(), Limit::Time);
  EXPECT_EQ(Other.reached(), Limit::Time);
}

TEST(Budget, MemoryEndsOnlyTheShareThatTookIt) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
  GTEST_SKIP() << "a sanitizer keeps memory that is freed";
#endif
  Budget User(0, 8, nullptr), Greedy(User), Next(User);
  std::list<int> Nodes;
  while (Greedy.charge(1))
    Nodes.push_back(0);
  EXPECT_EQ(Greedy.reached(), Limit::Memory);
  Nodes.clear();
  EXPECT_FALSE(Greedy.poll());
  EXPECT_TRUE(Next.poll());
  EXPECT_TRUE(Next.reserve(4 << 20));
  EXPECT_FALSE(Next.reserve(5 << 20));
  EXPECT_TRUE(User.poll());
}

TEST(Budget, ACheckpointThrowsOnlyWithinAScope) {
  std::atomic<bool> Stop{false};
  Budget User(0, 0, &Stop);
  User.allowUpTo(0);
  User.charge(1);
  EXPECT_TRUE(User.attempt(checkpoint));
  Stop = true;
  User.poll();
  EXPECT_NO_THROW(checkpoint());
  Budget::Scope In(User);
  EXPECT_THROW(checkpoint(), LimitReached);
}

TEST(Budget, AFailedAllocationEndsAnAttempt) {
  Budget User(0, 0, nullptr);
  EXPECT_FALSE(User.attempt([] { throw std::bad_alloc(); }));
  EXPECT_EQ(User.reached(), Limit::Memory);
  EXPECT_EQ(Budget::current(), nullptr);
}

} // namespace
