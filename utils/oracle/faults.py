"""The faults that utils/check-faults plants, and the comparison that must catch each."""
from typing import NamedTuple


class Comparison(NamedTuple):
    command: str  # of utils/second-opinion
    area: str = ""  # the only one that its programs may use

    def words(self) -> list[str]:
        return [self.command] + ["--areas", self.area] * bool(self.area)


class Edit(NamedTuple):
    """Replaces a piece of text that occurs once, after the fault's earlier edits."""
    file: str
    right: str
    wrong: str


class Fault(NamedTuple):
    name: str
    caught_by: Comparison
    edits: list[Edit]
    seed: int | None = None  # one that has caught it, which is tried first
    # For a fault of the finder: a further edit, without which the checker must reject its claims.
    blindfold: Edit | None = None

    def blindfolded(self) -> "Fault":
        return self._replace(edits=[*self.edits, self.blindfold]) if self.blindfold else self


def compare(area: str) -> Comparison:
    return Comparison("compare", area)


BOUNDS = Comparison("bounds")
REDUCTIONS = Comparison("reductions")

WINDOWS = "lib/Bounds/Rules/Windows.cpp"
DEMAND = "lib/Bounds/Rules/Demand.cpp"
FINDER_OF_PARTS = "lib/Bounds/Finder/Parts.cpp"
CHECKER = "lib/Bounds/Checker/Checker.cpp"
CONTRACTS = "lib/Bounds/Checker/Contracts.cpp"
LATENCY = "lib/Bounds/Checker/Latency.cpp"
FINDINGS = "lib/Analysis/Strategies/Findings.cpp"

FAULTS = [
    Fault("ending-on-the-deadline-is-in-time", compare("core"), [
        Edit("lib/Lower/Runtime/Scheduler.cta", "x[self][s] >= d[self][s]",
             "x[self][s] > d[self][s]")]),
    Fault("release-keeps-its-place", compare("core"), [
        Edit("lib/Lower/Runtime/Queue.cta", "while (i + 1 < tail[self] && tied[self][i + 1])",
             "while (false)")]),
    Fault("synchronous-callee-waits", compare("core"), [
        Edit("lib/Lower/Runtime/Queue.cta", "luck || canRun(self, callee) ? callee : NONE",
             "NONE")]),
    Fault("one-reply-ends-every-wait", compare("core"), [
        Edit("lib/Lower/Runtime/Queue.cta", "if (labels[self][s][l] == from)",
             "if (labels[self][s][l] > REPLIED)")]),
    Fault("run-starts-during-init", compare("core"), [
        Edit("lib/Lower/Runtime/Queue.cta", " && !afterInit[self][s]", "")]),
    Fault("fps-prefers-the-lower-priority", compare("core"), [
        Edit("lib/Lower/Policies/fps.cta", "priorityAt(self, i - 1) < mine",
             "priorityAt(self, i - 1) > mine")]),
    Fault("edf-puts-the-most-urgent-second", compare("core"), [
        Edit("lib/Lower/Policies/edf.cta", 'placeAt(self, 0, false);\n    } [[role="first"]]',
             'placeAt(self, 1, false);\n    } [[role="first"]]')]),
    Fault("replies-come-at-their-earliest", compare("core"), [
        Edit("lib/Lower/Environment/Reply.cta", "until = latest;", "until = earliest;")]),
    Fault("jitter-is-ignored", compare("core"), [
        Edit("lib/Lower/Environment/Arrivals.cpp", "{0, Pattern.Jitter}", "{0, 0}")]),
    Fault("clock-bounds-stay-local", compare("core"), [
        Edit("lib/Engine/Semantics/ClockLimits.cpp", "if (!is_contained(E->Resets, N.Clock))",
             "if (!E)")]),
    Fault("urgent-channels-let-time-pass", compare("core"), [
        Edit("lib/Engine/Semantics/Stepper.cpp", "if (!Where.any(Outline::SendsUrgently))",
             "if (true)")]),
    Fault("bases-are-bound-from-the-right", compare("classes"), [
        Edit("lib/Abstract/Construction.cpp", "Use : reverse(Heir->Inherits))",
             "Use : Heir->Inherits)")]),
    Fault("initialisers-are-hoisted", compare("classes"), [
        Edit("lib/Abstract/Construction.cpp", "Constant && !Before.IsOver && ", "Constant && ")]),
    Fault("the-longer-deadline-prevails", compare("interfaces"), [
        Edit("lib/Lower/Environment/Product.cpp", "cta::Operator::Min", "cta::Operator::Max")]),
    Fault("a-method-narrows-its-interface", compare("ranges"), [
        Edit("lib/Abstract/Ranges.cpp", "Both = hull(Outside.Values, *V.Values);",
             "Both = *V.Values;")]),
    Fault("not-unknown-is-known", compare("unknown"), [
        Edit("lib/Lower/Emit/Abs.cpp", "!truth(*E.Operands[0], !Optimistic)",
             "!truth(*E.Operands[0], Optimistic)")]),
    Fault("a-bound-is-one-short", compare("unknown"), [
        Edit("lib/Abstract/Expand.cpp", "*Loop.Bound - AfterFirstRound, 0)",
             "*Loop.Bound - AfterFirstRound - 1, 0)")]),
    Fault("caller-is-never-this", compare("caller"), [
        Edit("lib/Abstract/FollowThis.cpp", '"caller" ? Current->Caller', '"caller" ? Other')]),
    Fault("drawn-calls-ignore-their-guards", compare("drawings"), [
        Edit("lib/Lower/Environment/DrawnInterface.cpp",
             "    Out.Automaton.Edges.push_back(E);\n  }\n  if (Errors",
             "    Out.Automaton.Edges.emplace_back(E).Guard = {};\n  }\n  if (Errors")]),
    Fault("a-drawing-cuts-a-statement-short", compare("drawings"), [
        Edit("lib/Lower/Drawings/Supervision.cpp", "L.Kind == Urgency::Committed || Limits.empty()",
             "true")]),
    Fault("a-policy-reads-the-wrong-deadline", compare("policies"), [
        Edit("lib/Lower/Runtime/Queue.cta", "return d[self][slotAt(self, i)];",
             "return d[self][slotAt(self, 0)];")]),
    Fault("within-excludes-its-end", compare("properties"), [
        Edit("lib/Lower/Queries/Queries.cpp", 'B("now") <= *Limit', 'B("now") < *Limit')]),
    Fault("an-invariant-always-holds", compare("properties"), [
        Edit("lib/Lower/Queries/Queries.cpp",
             "Fails = !(Read.defined(Holds) && Read.may(Holds));",
             "Fails = !Read.defined(Holds);")]),
    Fault("calls-travel-at-their-quickest", compare("delays"), [
        Edit("lib/Lower/Runtime/Courier.cta", ": DELAY_MAX[trip[self][s]];",
             ": DELAY_MIN[trip[self][s]];")]),
    Fault("the-least-latency-is-the-greatest", compare("figures"), [
        Edit("lib/Lower/Queries/Queries.cpp", "Least ? QueryKind::Inf : QueryKind::Sup",
             "QueryKind::Sup")]),
    Fault("busy-windows-are-open", BOUNDS, seed=45, edits=[
        Edit(WINDOWS, "I.mostCalls(Last)", "I.mostCalls(std::min(Last, Length - 1))")]),
    Fault("bounds-ignore-jitter", BOUNDS, seed=13, edits=[
        Edit(WINDOWS, "plus(When.Jitter, Lead)", "Lead")]),
    Fault("blocked-only-once", BOUNDS, [
        Edit(WINDOWS, "BlockedAgain = std::max(BlockedAgain, Them.Piece)", "BlockedAgain = 0")]),
    Fault("a-release-lets-nobody-in", BOUNDS, [Edit(WINDOWS, "Me.Releases ? Unbounded : 0", "0")]),
    Fault("an-awaited-callee-is-free", BOUNDS, seed=67, edits=[
        Edit(WINDOWS, "Callees.at(Called)] = Count;", "Callees.at(Called)] = 0 * Count;")]),
    Fault("a-blocking-wait-is-free", BOUNDS, [Edit(DEMAND, "At.block(Label);", "{}")]),
    Fault("inlined-calls-queue-one-by-one", BOUNDS, seed=577, edits=[
        Edit(DEMAND, "plus(Queued, Inner.MostInlined)", "plus(Queued > 0, Inner.MostInlined)")]),
    Fault("suspension-carries-no-work-in", BOUNDS, [
        Edit(WINDOWS, "!Below && !Them.Suspends", "!Below")]),

    # The wrong proofs of test/Analysis/wrong-proofs.test.
    Fault("a-least-reply-is-fixed-once", REDUCTIONS, seed=214, edits=[
        Edit(FINDER_OF_PARTS, "Replies[Sends] = {0, Unbounded};", "Replies[Sends] = {0, 0};"),
        Edit(FINDER_OF_PARTS, "includes(Response, *Ends)", "Ends->High <= Response.High"),
        Edit(FINDER_OF_PARTS, "Response = hull(Response, *Ends);", "Response.High = Ends->High;"),
    ], blindfold=Edit(CHECKER, "!includes(Claim.Response, *Ends)",
                      "Ends->High > Claim.Response.High")),
    Fault("responses-get-no-further-pass", BOUNDS, seed=85, edits=[
        Edit("lib/Bounds/Finder/Responses.cpp", "Claim.Response) != Claim.Response;",
             "Claim.Response) != Claim.Response && llvm::any_of(Set.Tasks, [&](const Task &T) {"
             " return Set.demand(T.Call).Suspensions || !T.Callers.empty(); });"),
    ], blindfold=Edit(CHECKER, "if (!holds(", "if (false && !holds(")),
    Fault("work-anywhere-makes-a-recursion-take-time", BOUNDS, seed=358, edits=[
        Edit("lib/Bounds/Rules/Tasks.cpp", "demand(Id).CallsAtOnce",
             "!demand(Id).Sends.empty() && !demand(Id).LeastWork")]),
    Fault("a-call-on-its-way-keeps-the-window-open", BOUNDS, seed=69, edits=[
        Edit(WINDOWS, "? plus(Ends[Caller], ", "? plus(Leads[Caller], ")]),

    # From dispatch to dispatch, with phases and without.
    Fault("zones-merge-into-their-hull", REDUCTIONS, seed=6, edits=[
        Edit("lib/Analysis/Dispatch/Instants.cpp", "!Other.includes(Beyond)", "false")]),
    Fault("a-tie-goes-to-the-later-call", REDUCTIONS, seed=571, edits=[
        Edit("lib/Analysis/Dispatch/Policy.cpp", "Sooner(*Mine.Deadline < *Other.Deadline)",
             "Sooner(*Mine.Deadline > *Other.Deadline)")]),
    Fault("a-tie-goes-to-the-back-of-the-queue", REDUCTIONS, seed=571, edits=[
        Edit("lib/Analysis/Dispatch/Policy.cpp", "Sooner(Mine.Epoch > Other.Epoch)",
             "Sooner(Mine.Epoch < Other.Epoch)")]),
    Fault("a-reply-that-may-have-come-is-seen", REDUCTIONS, seed=4, edits=[
        Edit("lib/Analysis/Dispatch/Transition.cpp", "hasCome(S.Flights[F].Reply)",
             "S.Zone.constrain({S.Flights[F].Reply, S.Now})")]),
    Fault("jitter-is-forgotten-with-the-phases", REDUCTIONS, seed=10, edits=[
        Edit("lib/Core/Part.cpp", "From.When.withoutPhase()",
             "Arrivals::sporadic(From.When.gap())")]),
    Fault("runs-without-phases-are-real", REDUCTIONS, seed=1, edits=[
        Edit("lib/Analysis/Strategies/ByDispatch.cpp", "HasPhases && fitsQueue(", "fitsQueue(")]),

    # Systems by parts, and what follows from such a proof.
    Fault("responses-add-no-jitter", REDUCTIONS, seed=4, edits=[
        Edit("lib/Bounds/Rules/Claims.cpp", "delayedBy(plus(Sent, ",
             "delayedBy(plus(Range{Sent.Low, Sent.Low}, ")]),
    Fault("a-call-in-flight-is-not-counted", REDUCTIONS, seed=8, edits=[
        Edit("lib/Analysis/Dispatch/Steps.cpp", "Seen.InFlight[Peer], Flying)",
             "Seen.InFlight[Peer], Flying - 1)")]),
    Fault("any-calls-keep-a-pattern", REDUCTIONS, seed=22, edits=[
        Edit(CONTRACTS, "Arrivals::of(*Op.Arrives).isKeptBy(*Calls) &&", "")]),
    Fault("any-reply-keeps-a-promise", REDUCTIONS, seed=57, edits=[
        Edit(CONTRACTS, "if (maySend(Done, Sys[Over], At) &&", "if (false &&")]),
    Fault("a-latency-omits-the-callers", REDUCTIONS, seed=4, edits=[
        Edit(LATENCY, "LatestSend[Next], LatestEnd[Number])",
             "LatestSend[Next], LatestSend[Number])")]),
    Fault("a-least-latency-ends-at-its-worst", REDUCTIONS, seed=2, edits=[
        Edit(LATENCY, "Nodes[Last].Response.Low", "Nodes[Last].Response.High")]),

    # What is recorded of the network's search.
    Fault("leaving-a-range-spoils-no-proof", compare("core"), seed=383, edits=[
        Edit(FINDINGS, "|| Q.Asks == Kind::Gap)",
             "|| Q.Asks == Kind::Gap || Q.Asks == Kind::Range)")]),
    Fault("a-paused-search-is-complete", REDUCTIONS, seed=191, edits=[
        Edit(FINDINGS, "return Status::Inconclusive;",
             "return Done.Found.End == Ending::OutOfWork ? Status::Holds : Status::Inconclusive;"),
        Edit(FINDINGS, "Exact &= Done[Q].Result == engine::Verdict::Satisfied;", "")]),
]
