#include "Answers.h"

#include "creol/Support/Invariant.h"

using namespace creol::analysis;
using llvm::Twine;

void Answer::prove(Strategy By) {
  CREOL_CHECK(!Refutation, Twine("the ") + toString(By) +
                               " prove what this run refutes: " +
                               Refutation->Shown.Conclusion);
  if (!Proof)
    Proof = By;
}

void Answer::refute(Counterexample Found) {
  CREOL_CHECK(!Proof, Twine("a run refutes the proof by ") + toString(*Proof) +
                          ": " + Found.Shown.Conclusion);
  if (!Refutation)
    Refutation = std::move(Found);
}

void Figure::reach(int64_t Value, bool OnlyClose, Witness Shows) {
  CREOL_CHECK(rank(Value) <= Proved, "a run reaches " + Twine(Value) +
                                         ", past " +
                                         Twine(bound().value_or(None)));
  if (!isBeatenBy(Value, OnlyClose))
    return;
  Reached = rank(Value);
  IsOnlyClose = OnlyClose;
  Best = std::move(Shows);
}

void Figure::limit(int64_t Value) {
  CREOL_CHECK(rank(Value) >= Reached, "a bound of " + Twine(Value) +
                                          ", short of " +
                                          Twine(reached().value_or(Endless)));
  Proved = std::min(Proved, rank(Value));
}

std::vector<Lifespan> creol::analysis::lifespansOf(const core::System &Sys,
                                                   const Run &Told) {
  std::vector<Lifespan> Lives;
  for (const Activation &A : Told.Activations) {
    core::ObjectId In = {A.Object};
    Lives.push_back({{In, Sys[In].Code->RoutinesByName.lookup(A.Method)},
                     A.Deadline.value_or(core::Unbounded),
                     A.Called,
                     {},
                     A.Caller});
  }
  for (const Event &E : Told.Events)
    if (E.Is == Event::Kind::End)
      Lives[E.Who].Ended = E.Time;
  return Lives;
}
