// Uses all that include/creol gained in release 27a0277. It only has to
// compile. A line here is never changed to fit a header.

#include "Pins.h"

#include "creol/AST/AST.h"
#include "creol/AST/Cast.h"
#include "creol/AST/Damage.h"
#include "creol/AST/Lookup.h"
#include "creol/AST/Schedulers.h"
#include "creol/AST/Units.h"
#include "creol/AST/Walk.h"
#include "creol/Analysis/Check.h"
#include "creol/Analysis/Result.h"
#include "creol/Analysis/Run.h"
#include "creol/Bounds/Bounds.h"
#include "creol/Bounds/Graph.h"
#include "creol/Bounds/Intervals.h"
#include "creol/Bounds/Limits.h"
#include "creol/Bounds/TaskModel.h"
#include "creol/CTA/Check.h"
#include "creol/CTA/Features.h"
#include "creol/CTA/Fragment.h"
#include "creol/CTA/Model.h"
#include "creol/CTA/Names.h"
#include "creol/CTA/Omitted.h"
#include "creol/CTA/Parse.h"
#include "creol/CTA/Print.h"
#include "creol/Engine/Compile.h"
#include "creol/Engine/Simulator.h"
#include "creol/Engine/Trace.h"
#include "creol/Engine/TransitionSystem.h"
#include "creol/Engine/Verify.h"
#include "creol/Lower/Legend.h"
#include "creol/Lower/Limits.h"
#include "creol/Lower/Lower.h"
#include "creol/Lower/StateView.h"
#include "creol/Parse/Parse.h"
#include "creol/Parse/SourceMap.h"
#include "creol/Sema/Sema.h"
#include "creol/Server/Limits.h"
#include "creol/Server/Server.h"
#include "creol/Support/Diagnostics.h"
#include "creol/Support/Flags.h"
#include "creol/Support/Invariant.h"
#include "creol/Target/Uppaal.h"
#include "creol/Zone/Zone.h"

namespace creol {
FUNCTION(SourceRange::of, SourceRange(SourceLoc, size_t));
static_assert(startsWithMembers<SourceRange, SourceLoc, SourceLoc>(
    &SourceRange::Begin, &SourceRange::End));
METHOD(isEdit, bool(const FixIt &));
static_assert(startsWithMembers<FixIt, std::string, SourceRange>(
    &FixIt::Text, &FixIt::Replaces));
static_assert(countsFromZero({Severity::Error, Severity::Warning,
                              Severity::Note}));
static_assert(startsWithMembers<Diagnostic, Severity, SourceRange, std::string,
                                FixIt, std::vector<Diagnostic>>(
    &Diagnostic::Level, &Diagnostic::Range, &Diagnostic::Message,
    &Diagnostic::Fix, &Diagnostic::Notes));
static_assert(std::is_constructible_v<Diagnostics>);
METHOD(report, void(Diagnostics &, Diagnostic));
METHOD(report,
       void(Diagnostics &, Severity, SourceRange, const llvm::Twine &, FixIt));
METHOD(report, void(Diagnostics &, Severity, SourceRange, const llvm::Twine &));
METHOD(reported, llvm::ArrayRef<Diagnostic>(const Diagnostics &));
METHOD(firstError, const Diagnostic *(const Diagnostics &));
METHOD(forgetReported, void(Diagnostics &));
METHOD(fork, Diagnostics(const Diagnostics &));
METHOD(adopt, void(Diagnostics &, const Diagnostics &));
FUNCTION(printDiagnostic,
         void(const Diagnostic &, const Diagnostics &, llvm::raw_ostream &));
static_assert(
    startsWithMembers<LowerOptions::Latency, std::string, std::string>(
        &LowerOptions::Latency::From, &LowerOptions::Latency::To));
static_assert(
    startsWithMembers<LowerOptions, std::string, bool, std::string, bool, bool,
                      unsigned, std::optional<unsigned>, unsigned, bool, bool,
                      std::optional<unsigned>, std::optional<int64_t>, bool,
                      std::optional<cta::Model> (*)(FileId, Diagnostics &),
                      bool, bool, std::vector<LowerOptions::Latency>>(
        &LowerOptions::Class, &LowerOptions::System, &LowerOptions::Scheduler,
        &LowerOptions::InclusiveDeadlines, &LowerOptions::MethodsOnly,
        &LowerOptions::Queue, &LowerOptions::SpareTickets, &LowerOptions::Laps,
        &LowerOptions::ExploreGuesses, &LowerOptions::Symmetry,
        &LowerOptions::ReachLine, &LowerOptions::Within,
        &LowerOptions::Deadlock, &LowerOptions::ReadDrawing,
        &LowerOptions::AtomicDispatch, &LowerOptions::Best,
        &LowerOptions::Latencies));
static_assert(
    startsWithMembers<AnnotationKind, llvm::StringLiteral, llvm::StringLiteral,
                      llvm::StringLiteral, llvm::StringLiteral, bool>(
        &AnnotationKind::Word, &AnnotationKind::Place, &AnnotationKind::Example,
        &AnnotationKind::Meaning, &AnnotationKind::IsTime));
static_assert(startsWithMembers<SourceMap::Piece, SourceRange, llvm::StringRef>(
    &SourceMap::Piece::Range, &SourceMap::Piece::Text));
static_assert(countsFromZero({SourceMap::Token::Other, SourceMap::Token::Name,
                              SourceMap::Token::Member,
                              SourceMap::Token::Declaration}));
static_assert(std::is_base_of_v<SourceMap::Piece, SourceMap::Token>);
static_assert(std::is_base_of_v<SourceMap::Piece, SourceMap::Comment>);
static_assert(std::is_base_of_v<SourceMap::Piece, SourceMap::Annotation>);
MEMBER(SourceMap::Token::Is, SourceMap::Token::Role);
MEMBER(SourceMap::Comment::Fits, std::vector<const AnnotationKind *>);
MEMBER(SourceMap::Annotation::Kind, const AnnotationKind *);
MEMBER(SourceMap::Annotation::Value, std::optional<ast::Range>);
static_assert(startsWithMembers<SourceMap, std::vector<SourceMap::Token>,
                                std::vector<SourceMap::Comment>,
                                std::vector<SourceMap::Annotation>,
                                std::vector<SourceRange>>(
    &SourceMap::Tokens, &SourceMap::Comments, &SourceMap::Annotations,
    &SourceMap::Calls));
FUNCTION(precedes, bool(SourceLoc, SourceLoc));
FUNCTION(unitOf, std::string(FileId, const Diagnostics &));
static_assert(
    startsWithMembers<PartialParse, ast::Program, ast::Damage, SourceMap, bool>(
        &PartialParse::Tree, &PartialParse::Lost, &PartialParse::Map,
        &PartialParse::IsCheckable));
FUNCTION(parsePartly,
         PartialParse(FileId, const ParseOptions &, Diagnostics &));
FUNCTION(checkPartly, void(ast::Program &, const ast::Damage &, Diagnostics &));
static_assert(std::is_constructible_v<FileFlags, llvm::StringRef>);
METHOD(read, std::optional<FileId>(const FileFlags &, Diagnostics &));
METHOD(write, bool(const FileFlags &, Diagnostics &,
                   llvm::function_ref<void(llvm::raw_ostream &)>, OutputFile));
METHOD(write, bool(const FileFlags &, Diagnostics &,
                   llvm::function_ref<void(llvm::raw_ostream &)>));
MEMBER(FileFlags::Input, llvm::cl::opt<std::string>);
MEMBER(FileFlags::Output, llvm::cl::opt<std::string>);
FUNCTION(invariantBroken,
         void(const char *, const char *, unsigned, const llvm::Twine &));
METHOD(parse, bool(DecimalParser<unsigned> &, llvm::cl::Option &,
                   llvm::StringRef, llvm::StringRef, unsigned &));
METHOD(parse, bool(DecimalParser<double> &, llvm::cl::Option &, llvm::StringRef,
                   llvm::StringRef, double &));
static_assert(std::is_constructible_v<DecimalParser<int>, llvm::cl::Option &>);
static_assert(std::is_same_v<NumberFlag<int>,
                             llvm::cl::opt<int, false, DecimalParser<int>>>);

/// Draws a warning unless invariantBroken is still known not to return.
[[maybe_unused]] static int useInvariants(bool Holds) {
  CREOL_CHECK(Holds, "a context of " + llvm::Twine(2) + " parts");
  invariantBroken("false", __FILE__, __LINE__, "a context");
}
} // namespace creol

namespace creol::ast {
static_assert(startsWithMembers<
              Call, Receiver, std::string, std::string, std::string,
              std::vector<ExprId>, std::optional<int64_t>, ExprId, std::string,
              std::string, std::optional<Range>, std::optional<Range>>(
    &Call::To, &Call::Object, &Call::Interface, &Call::Method, &Call::Arguments,
    &Call::Deadline, &Call::Target, &Call::Above, &Call::Below, &Call::Delay,
    &Call::Back));
static_assert(startsWithMembers<
              Program, Stage, FileId, bool, std::vector<Constant>,
              std::vector<Interface>, std::vector<Class>, std::vector<Object>,
              std::vector<Invariant>, std::vector<DataType>,
              std::vector<Function>, Pool<Expr>, Pool<Stmt>, std::string>(
    &Program::Reached, &Program::Source, &Program::AssumeEnabled,
    &Program::Constants, &Program::Interfaces, &Program::Classes,
    &Program::Objects, &Program::SystemInvariants, &Program::DataTypes,
    &Program::Functions, &Program::Exprs, &Program::Stmts, &Program::Unit));
FUNCTION(castVersion, unsigned(const Program &));
static_assert(startsWithMembers<Damage, llvm::StringSet<>, llvm::StringSet<>>(
    &Damage::Names, &Damage::Heads));
METHOD(isContract, bool(const Declarations &, const Interface &,
                        const Interface &, llvm::StringRef));
METHOD(replyWindow, Range(const Declarations &, const Call &));
MEMBER(BuiltInSchedulers[0], const llvm::StringLiteral &);
MEMBER(Units[0], const llvm::StringLiteral &);
static_assert(std::size(BuiltInSchedulers) >= 4 && std::size(Units) >= 4);
FUNCTION(isUnit, bool(llvm::StringRef));
FUNCTION(readTime, llvm::Expected<int64_t>(llvm::StringRef, llvm::StringRef));
FUNCTION(isSynchronousSelfCall, bool(const Stmt &));
FUNCTION(isOutside, bool(const Expr &));
FUNCTION(forEachStmtId, void(const Program &, const Block &, void (*)(StmtId)));
} // namespace creol::ast

namespace creol::limits {
static_assert(exist(CountedRounds, StatementsFollowed, Tasks, WindowSteps,
                    ResponsePasses, MessageSize, MessageNesting, StepsShown));
} // namespace creol::limits

namespace creol::analysis {
static_assert(
    startsWithMembers<Activation, unsigned, std::string, unsigned, Ticks,
                      std::optional<int64_t>, std::optional<unsigned>,
                      std::vector<Activation::Argument>, bool>(
        &Activation::Object, &Activation::Method, &Activation::Number,
        &Activation::Called, &Activation::Deadline, &Activation::Caller,
        &Activation::Arguments, &Activation::Delayed));
static_assert(countsFromZero({Event::Kind::Call, Event::Kind::Start,
                              Event::Kind::Step, Event::Kind::Suspend,
                              Event::Kind::Block, Event::Kind::Reply,
                              Event::Kind::End, Event::Kind::Miss,
                              Event::Kind::Arrive}));
static_assert(startsWithMembers<Event, Event::Kind, Ticks, unsigned, unsigned,
                                std::string, bool, std::optional<unsigned>>(
    &Event::Is, &Event::Time, &Event::Who, &Event::Line, &Event::Text,
    &Event::Holds, &Event::Replier));
METHOD(describe, std::string(const Run &, const Event &));
static_assert(startsWithMembers<Run, int64_t, std::vector<std::string>,
                                std::vector<Activation>, std::vector<Event>,
                                Ticks, std::string, std::vector<unsigned>>(
    &Run::Denominator, &Run::Objects, &Run::Activations, &Run::Events,
    &Run::End, &Run::Conclusion, &Run::Chain));
static_assert(countsFromZero({Strategy::Bounds, Strategy::Runs,
                              Strategy::Search}));
static_assert(
    startsWithMembers<Cause, std::string, unsigned, std::string, std::string,
                      std::optional<Run>, std::vector<Remark>>(
        &Cause::Kind, &Cause::Line, &Cause::Text, &Cause::Advice,
        &Cause::Example, &Cause::Factors));
static_assert(startsWithMembers<Estimate, std::optional<int64_t>,
                                std::optional<int64_t>, bool>(
    &Estimate::Proved, &Estimate::Reached, &Estimate::Exact));
static_assert(
    startsWithMembers<MethodResult, std::string, unsigned,
                      std::optional<int64_t>, std::optional<int64_t>,
                      std::optional<int64_t>, std::optional<int64_t>,
                      std::optional<int64_t>, bool, std::optional<Estimate>>(
        &MethodResult::Name, &MethodResult::Line, &MethodResult::Deadline,
        &MethodResult::WorstResponse, &MethodResult::Slack,
        &MethodResult::Reached, &MethodResult::SlackReached,
        &MethodResult::Exact, &MethodResult::Best));
static_assert(
    startsWithMembers<ObjectResult, std::string, std::string, std::string,
                      Verdict, std::vector<Cause>, std::optional<Run>,
                      std::vector<MethodResult>, std::optional<int64_t>,
                      std::optional<int64_t>, std::vector<unsigned>,
                      std::optional<Strategy>, std::optional<int64_t>>(
        &ObjectResult::Class, &ObjectResult::Object, &ObjectResult::Scheduler,
        &ObjectResult::Says, &ObjectResult::Causes, &ObjectResult::Shown,
        &ObjectResult::Methods, &ObjectResult::PeakQueue,
        &ObjectResult::QueueBound, &ObjectResult::UnreachedLines,
        &ObjectResult::ProvedBy, &ObjectResult::PeakQueueReached));
static_assert(countsFromZero({LatencyResult::Kind::Unknown,
                              LatencyResult::Kind::Never,
                              LatencyResult::Kind::Bounded,
                              LatencyResult::Kind::Unbounded}));
static_assert(startsWithMembers<LatencyResult, std::string, std::string,
                                LatencyResult::Kind, Estimate, Estimate,
                                std::optional<int64_t>, Status,
                                std::vector<Cause>, std::optional<Run>>(
    &LatencyResult::From, &LatencyResult::To, &LatencyResult::Is,
    &LatencyResult::Least, &LatencyResult::Greatest, &LatencyResult::Within,
    &LatencyResult::Says, &LatencyResult::Causes, &LatencyResult::Shown));
static_assert(
    startsWithMembers<Pattern, std::string, std::string, unsigned,
                      std::optional<int64_t>, std::optional<int64_t>,
                      std::optional<int64_t>, std::optional<int64_t>, bool>(
        &Pattern::Interface, &Pattern::Operation, &Pattern::Line,
        &Pattern::LeastGap, &Pattern::Deadline, &Pattern::EarliestReply,
        &Pattern::LatestReply, &Pattern::IsCalledOutside));
METHOD(isExact, bool(const Headroom &));
static_assert(startsWithMembers<Headroom, std::optional<int64_t>,
                                std::optional<int64_t>, std::string>(
    &Headroom::Proved, &Headroom::MissesFrom, &Headroom::FirstMiss));
static_assert(countsFromZero({Priorities::Outcome::AsWritten,
                              Priorities::Outcome::Found,
                              Priorities::Outcome::NoneExist,
                              Priorities::Outcome::NoneFound}));
static_assert(startsWithMembers<Priorities::Value, std::string, std::string,
                                unsigned, int64_t>(
    &Priorities::Value::Class, &Priorities::Value::Method,
    &Priorities::Value::Line, &Priorities::Value::Priority));
static_assert(startsWithMembers<Priorities, Priorities::Outcome,
                                std::vector<Priorities::Value>>(
    &Priorities::Is, &Priorities::Values));
static_assert(
    startsWithMembers<Result, std::map<std::string, int64_t>, std::string, bool,
                      std::vector<ObjectResult>, std::vector<Property>,
                      std::optional<Contracts>, std::vector<Remark>, uint64_t,
                      std::optional<Cause>, std::vector<LatencyResult>,
                      std::vector<Pattern>, std::optional<analysis::Headroom>,
                      std::optional<analysis::Priorities>>(
        &Result::Constants, &Result::Scheduler, &Result::InclusiveDeadlines,
        &Result::Objects, &Result::Properties, &Result::System,
        &Result::Assumptions, &Result::States, &Result::Limit,
        &Result::Latencies, &Result::Patterns, &Result::Headroom,
        &Result::Priorities));
static_assert(startsWithMembers<Study, std::string, std::string,
                                std::vector<Sweep>, std::vector<std::string>,
                                std::vector<Result>, std::string>(
    &Study::FileName, &Study::Source, &Study::Sweeps, &Study::Schedulers,
    &Study::Results, &Study::Unit));
FUNCTION(toString, const char *(Strategy));
FUNCTION(toString, const char *(LatencyResult::Kind));
FUNCTION(toString, const char *(Priorities::Outcome));
static_assert(countsFromZero({Effort::Quick, Effort::Moderate, Effort::Exact}));
static_assert(
    startsWithMembers<Request, ParseOptions, AbstractOptions, LowerOptions,
                      engine::Options, std::vector<std::string>,
                      std::vector<Sweep>, std::string, bool, bool,
                      std::function<void(size_t, size_t)>, analysis::Effort,
                      std::optional<Strategy>, std::vector<std::string>,
                      std::function<void(llvm::StringRef)>, bool, bool, bool>(
        &Request::Parse, &Request::Abstract, &Request::Lower, &Request::Search,
        &Request::Schedulers, &Request::Sweeps, &Request::Worst,
        &Request::WantTightestRun, &Request::Symmetry, &Request::OnResult,
        &Request::Effort, &Request::Only, &Request::Skip, &Request::OnStage,
        &Request::ExecuteAllRuns, &Request::Headroom,
        &Request::FindPriorities));
FUNCTION(stageNames, std::vector<std::string>());
} // namespace creol::analysis

namespace creol::cta {
static_assert(countsFromZero(
    {ExprKind::Int,         ExprKind::Bool,   ExprKind::Name,
     ExprKind::Subscript,   ExprKind::Member, ExprKind::Call,
     ExprKind::Unary,       ExprKind::Binary, ExprKind::Assign,
     ExprKind::Conditional, ExprKind::Forall, ExprKind::Exists,
     ExprKind::Sum,         ExprKind::List,   ExprKind::Deadlock,
     ExprKind::Rate,        ExprKind::Real,   ExprKind::String,
     ExprKind::Comma,       ExprKind::Field,  ExprKind::MemberCall}));
static_assert(startsWithMembers<Location, std::string, SourceLoc, ExprId,
                                Urgency, Origin, std::optional<Point>,
                                std::optional<Point>, std::optional<Point>,
                                ExprId, ExprId, std::optional<Point>, bool>(
    &Location::Name, &Location::Loc, &Location::Invariant, &Location::Kind,
    &Location::From, &Location::At, &Location::NameAt, &Location::InvariantAt,
    &Location::Rate, &Location::RateDivisor, &Location::RateAt,
    &Location::Branchpoint));
static_assert(
    startsWithMembers<
        Edge, unsigned, unsigned, SourceLoc, std::vector<Variable>, ExprId,
        ExprId, Direction, std::vector<ExprId>, Origin, std::vector<Point>,
        std::optional<Point>, std::optional<Point>, std::optional<Point>,
        std::optional<Point>, bool, ExprId, std::optional<Point>>(
        &Edge::Source, &Edge::Target, &Edge::Loc, &Edge::Selects, &Edge::Guard,
        &Edge::Channel, &Edge::Sync, &Edge::Updates, &Edge::From, &Edge::Nails,
        &Edge::SelectAt, &Edge::GuardAt, &Edge::SyncAt, &Edge::UpdateAt,
        &Edge::Controllable, &Edge::Probability, &Edge::ProbabilityAt));
static_assert(countsFromZero(
    {QueryKind::Always, QueryKind::Possibly, QueryKind::Sup, QueryKind::Inf,
     QueryKind::Unsupported, QueryKind::Heading, QueryKind::Eventually,
     QueryKind::PotentiallyAlways, QueryKind::LeadsTo, QueryKind::Invalid}));
static_assert(
    startsWithMembers<Query, std::string, SourceLoc, QueryKind, ExprId,
                      std::vector<ExprId>, std::string, std::string,
                      std::string, bool, bool, ExprId, bool>(
        &Query::Name, &Query::Loc, &Query::Kind, &Query::Predicate,
        &Query::Values, &Query::Text, &Query::Feature, &Query::Comment,
        &Query::Premise, &Query::Decisive, &Query::Consequent,
        &Query::Divergent));
FUNCTION(checkNetwork, bool(Model &, Diagnostics &));
FUNCTION(warnOfInvalidQueries, void(const Model &, Diagnostics &));
FUNCTION(checkPortability, void(const Model &, Diagnostics &));
static_assert(countsFromZero({LabelKind::Locals, LabelKind::Parameters,
                              LabelKind::Select, LabelKind::Condition,
                              LabelKind::Sync, LabelKind::Updates,
                              LabelKind::Rate}));
FUNCTION(readFormula, Query(Model &, const Fragment &, Diagnostics &));
FUNCTION(isLocationName, bool(llvm::StringRef));
FUNCTION(affectsVerdicts, bool(const UnsupportedFeature &));
FUNCTION(rateToString, std::string(const Model &, const Location &));
static_assert(startsWithMembers<EdgeLabels, std::string, std::string,
                                std::string, std::string, std::string>(
    &EdgeLabels::Select, &EdgeLabels::Guard, &EdgeLabels::Sync,
    &EdgeLabels::Update, &EdgeLabels::Probability));
} // namespace creol::cta

namespace creol::engine {
METHOD(operator==, bool(const Move &, const Move &));
static_assert(startsWithMembers<Move, unsigned, unsigned, std::vector<int32_t>,
                                unsigned, unsigned>(&Move::Process, &Move::Edge,
                                                    &Move::Selected,
                                                    &Move::Branch,
                                                    &Move::Target));
static_assert(countsFromZero({Continuation::None, Continuation::Loop,
                              Continuation::Delay, Continuation::Deadlock}));
static_assert(
    startsWithMembers<Trace, int64_t, std::vector<Step>, int64_t, Continuation,
                      size_t, int64_t, size_t, std::optional<int64_t>>(
        &Trace::Denominator, &Trace::Steps, &Trace::EndTime, &Trace::Then,
        &Trace::StartStep, &Trace::StartTime, &Trace::LoopStart,
        &Trace::Period));
static_assert(startsWithMembers<Progress, uint64_t, uint64_t, uint64_t, double,
                                uint64_t, uint64_t>(
    &Progress::Stored, &Progress::Waiting, &Progress::Bytes, &Progress::Seconds,
    &Progress::Expanded, &Progress::Work));
static_assert(
    startsWithMembers<
        Options, unsigned, double, uint64_t, const std::atomic<bool> *,
        std::function<void(const Progress &)>, std::string, bool, uint64_t>(
        &Options::Threads, &Options::TimeoutSeconds, &Options::MemoryMiB,
        &Options::Interrupt, &Options::OnProgress, &Options::Vectors,
        &Options::DeepestFirst, &Options::WorkLimit));
static_assert(startsWithMembers<Goal, unsigned, bool, bool, bool>(
    &Goal::Query, &Goal::WantTrace, &Goal::Decisive, &Goal::TimeDivergent));
static_assert(
    startsWithMembers<Answer, Verdict, std::string, std::vector<Extreme>,
                      std::optional<Trace>, std::optional<SourceLoc>>(
        &Answer::Result, &Answer::Reason, &Answer::Values, &Answer::Run,
        &Answer::FaultLoc));
static_assert(countsFromZero({Ending::Exhausted, Ending::Decided,
                              Ending::Timeout, Ending::OutOfMemory,
                              Ending::Interrupted, Ending::Fault,
                              Ending::Unsupported, Ending::OutOfWork,
                              Ending::TooManyClocks}));
static_assert(
    startsWithMembers<Outcome, Ending, std::string, SourceLoc,
                      std::optional<Trace>, std::vector<Answer>, Progress,
                      Layout, std::vector<std::vector<bool>>, bool>(
        &Outcome::End, &Outcome::Reason, &Outcome::ReasonLoc,
        &Outcome::FaultRun, &Outcome::Answers, &Outcome::Covered,
        &Outcome::Names, &Outcome::Visited, &Outcome::HasNoStart));
static_assert(
    startsWithMembers<CompiledModel, const cta::Model *, std::vector<Goal>,
                      std::shared_ptr<const Network>, Ending, std::string,
                      SourceLoc>(&CompiledModel::Source, &CompiledModel::Goals,
                                 &CompiledModel::Net, &CompiledModel::End,
                                 &CompiledModel::Reason,
                                 &CompiledModel::ReasonLoc));
FUNCTION(compile, std::optional<CompiledModel>(const cta::Model &,
                                               const std::vector<Goal> &,
                                               const Options &, Diagnostics &));
FUNCTION(verify, Outcome(const CompiledModel &, const Options &));
static_assert(std::is_same_v<Simulator::Transition, std::vector<Move>>);
static_assert(exist(Simulator::EndOfTime, Simulator::LargestDenominator));
static_assert(
    std::is_constructible_v<Simulator, const CompiledModel &, int64_t>);
static_assert(std::is_constructible_v<Simulator, const CompiledModel &>);
static_assert(std::is_constructible_v<Simulator, Simulator &&>);
METHOD(layout, const Layout &(const Simulator &));
METHOD(value, int32_t(const Simulator &, unsigned));
METHOD(values, llvm::ArrayRef<int32_t>(const Simulator &));
METHOD(location, unsigned(const Simulator &, unsigned));
METHOD(isCommitted, bool(const Simulator &));
METHOD(now, int64_t(const Simulator &));
METHOD(enabled, std::vector<Simulator::Transition>(Simulator &));
METHOD(enabled, std::vector<Simulator::Transition>(Simulator &, unsigned));
METHOD(take, bool(Simulator &, const Simulator::Transition &));
METHOD(longestDelay, std::optional<int64_t>(const Simulator &));
METHOD(longestDelay, std::optional<int64_t>(const Simulator &, unsigned));
METHOD(shortestWait, std::optional<int64_t>(Simulator &, unsigned));
METHOD(delay, bool(Simulator &, int64_t));
static_assert(startsWithMembers<Simulator::Mark, size_t, int64_t>(
    &Simulator::Mark::Steps, &Simulator::Mark::Time));
METHOD(mark, Simulator::Mark(const Simulator &));
METHOD(rewind, void(Simulator &, Simulator::Mark));
METHOD(trace, const Trace &(const Simulator &));
static_assert(
    startsWithMembers<Simulator::InvalidEvaluation, std::string, SourceLoc>(
        &Simulator::InvalidEvaluation::Reason,
        &Simulator::InvalidEvaluation::Loc));
METHOD(fault,
       const std::optional<Simulator::InvalidEvaluation> &(const Simulator &));
static_assert(startsWithMembers<TransitionSystem::State, std::vector<uint64_t>,
                                std::vector<uint64_t>>(
    &TransitionSystem::State::Discrete, &TransitionSystem::State::Zone));
static_assert(
    startsWithMembers<TransitionSystem::Successor,
                      std::vector<std::vector<Move>>, TransitionSystem::State>(
        &TransitionSystem::Successor::Transitions,
        &TransitionSystem::Successor::Target));
static_assert(std::is_constructible_v<TransitionSystem, const CompiledModel &>);
METHOD(initial, std::optional<std::vector<TransitionSystem::Successor>>(
                    TransitionSystem &));
METHOD(next, std::optional<std::vector<TransitionSystem::Successor>>(
                 TransitionSystem &, const TransitionSystem::State &));
METHOD(failure, const std::string &(const TransitionSystem &));
METHOD(simulates,
       bool(const TransitionSystem &, const TransitionSystem::State &,
            const TransitionSystem::State &));
METHOD(location, unsigned(const TransitionSystem &,
                          const TransitionSystem::State &, unsigned));
METHOD(value, int32_t(const TransitionSystem &, const TransitionSystem::State &,
                      unsigned));
METHOD(layout, const Layout &(const TransitionSystem &));
} // namespace creol::engine

namespace creol::lower {
static_assert(std::is_same_v<QuestionId, Index<Question>>);
static_assert(std::is_same_v<ProcessId, Index<Process>>);
FUNCTION(queryOf, unsigned(QuestionId));
static_assert(countsFromZero(
    {Question::Kind::Deadlines,    Question::Kind::Room,
     Question::Kind::Range,        Question::Kind::Division,
     Question::Kind::Label,        Question::Kind::Tickets,
     Question::Kind::Laps,         Question::Kind::Stall,
     Question::Kind::Gap,          Question::Kind::Peak,
     Question::Kind::Response,     Question::Kind::Assertion,
     Question::Kind::Invariant,    Question::Kind::Reach,
     Question::Kind::Deadlock,     Question::Kind::Suspends,
     Question::Kind::Resumes,      Question::Kind::Cycle,
     Question::Kind::Compatible,   Question::Kind::Enabled,
     Question::Kind::Resumed,      Question::Kind::BestResponse,
     Question::Kind::LeastLatency, Question::Kind::GreatestLatency}));
METHOD(isPremise, bool(const Question &));
static_assert(
    startsWithMembers<Question, Question::Kind, bool, unsigned, std::string,
                      SourceLoc, std::optional<int64_t>, ast::ExprId,
                      QuestionId, QuestionId, QuestionId, unsigned>(
        &Question::Asks, &Question::Doubtful, &Question::Object,
        &Question::Text, &Question::Loc, &Question::Deadline,
        &Question::Condition, &Question::Id, &Question::DoubtfulVariant,
        &Question::Primary, &Question::Latency));
static_assert(startsWithMembers<MethodParts, const ast::Method *, unsigned,
                                ProcessId, std::vector<ProcessId>>(
    &MethodParts::Source, &MethodParts::Task, &MethodParts::Automaton,
    &MethodParts::Callers));
METHOD(method, const MethodParts &(const Object &, llvm::StringRef));
static_assert(
    startsWithMembers<Object, std::string, const ast::Class *, std::string,
                      std::optional<int64_t>, ProcessId, ProcessId,
                      std::vector<MethodParts>, llvm::StringMap<unsigned>,
                      std::vector<ProcessId>, ProcessId>(
        &Object::Name, &Object::Class, &Object::Scheduler, &Object::QueueBound,
        &Object::SchedulerProcess, &Object::PolicyProcess, &Object::Methods,
        &Object::MethodsByName, &Object::Repliers, &Object::Courier));
static_assert(countsFromZero(
    {EdgeKind::Internal,     EdgeKind::Boot,      EdgeKind::Start,
     EdgeKind::Step,         EdgeKind::Call,      EdgeKind::Branch,
     EdgeKind::Pass,         EdgeKind::Suspend,   EdgeKind::Block,
     EdgeKind::Resume,       EdgeKind::Finish,    EdgeKind::Fault,
     EdgeKind::AvoidGuess,   EdgeKind::Rejoin,    EdgeKind::Offer,
     EdgeKind::Announce,     EdgeKind::Lap,       EdgeKind::Arrive,
     EdgeKind::Overflow,     EdgeKind::Rank,      EdgeKind::Decide,
     EdgeKind::GuessEnabled, EdgeKind::Pick,      EdgeKind::Unblock,
     EdgeKind::Miss,         EdgeKind::PeriodEnd, EdgeKind::TakeCall,
     EdgeKind::Reply,        EdgeKind::DropReply, EdgeKind::LateReply,
     EdgeKind::Insist,       EdgeKind::Watch,     EdgeKind::Deliver,
     EdgeKind::Return}));
static_assert(startsWithMembers<EdgeMeaning, EdgeKind, ast::StmtId, unsigned,
                                const ast::Method *>(&EdgeMeaning::Does,
                                                     &EdgeMeaning::Statement,
                                                     &EdgeMeaning::Branch,
                                                     &EdgeMeaning::Callee));
static_assert(countsFromZero({Process::Kind::Other, Process::Kind::Method,
                              Process::Kind::Scheduler, Process::Kind::Policy,
                              Process::Kind::Interface, Process::Kind::Contract,
                              Process::Kind::Setup, Process::Kind::Outside,
                              Process::Kind::Replier, Process::Kind::Watchdog,
                              Process::Kind::DeadlockDetector,
                              Process::Kind::Courier}));
static_assert(startsWithMembers<
              Process, Process::Kind, unsigned, std::string, std::string,
              SourceLoc, std::vector<ast::StmtId>, std::vector<ast::StmtId>,
              std::vector<unsigned>, std::vector<EdgeMeaning>, bool, unsigned>(
    &Process::Is, &Process::Object, &Process::Method, &Process::Source,
    &Process::Loc, &Process::AtLocation, &Process::AtEdge, &Process::InputsRead,
    &Process::Edges, &Process::Drawn, &Process::Ticket));
METHOD(operator[], const Question &(const Legend &, QuestionId));
METHOD(operator[], const Process &(const Legend &, ProcessId));
METHOD(edge, const EdgeMeaning &(const Legend &, unsigned, unsigned));
static_assert(startsWithMembers<Legend, std::vector<Object>, std::vector<Task>,
                                std::vector<Process>, std::vector<Question>,
                                std::vector<ast::Assumption>,
                                std::vector<ast::Assumption>, bool, bool,
                                std::vector<std::vector<std::string>>, unsigned,
                                std::vector<ast::Assumption>>(
    &Legend::Objects, &Legend::Tasks, &Legend::Processes, &Legend::Questions,
    &Legend::Assumptions, &Legend::NotCompositional, &Legend::BreachCutsRuns,
    &Legend::CallsWithoutGap, &Legend::Twins, &Legend::Queue, &Legend::Gaps));
METHOD(operator==, bool(const Slot &, Slot));
METHOD(operator!=, bool(const Slot &, Slot));
METHOD(operator<, bool(const Slot &, Slot));
static_assert(startsWithMembers<Slot, unsigned, unsigned>(&Slot::Object,
                                                          &Slot::Number));
static_assert(countsFromZero({Binding::Kind::Unsent, Binding::Kind::Replied,
                              Binding::Kind::Activation,
                              Binding::Kind::Outsider}));
static_assert(
    startsWithMembers<Binding, Binding::Kind, Slot, unsigned, ProcessId>(
        &Binding::To, &Binding::Callee, &Binding::Ticket, &Binding::Replier));
static_assert(countsFrom(1, {BreachKind::EarlyCall, BreachKind::LateCall,
                             BreachKind::ShortDeadline, BreachKind::EarlyReply,
                             BreachKind::LateReply}));
static_assert(std::is_constructible_v<StateLayout, const Legend &,
                                      llvm::ArrayRef<llvm::StringRef>>);
METHOD(labelCell, unsigned(const StateLayout &, Slot, unsigned));
METHOD(lapsCell, unsigned(const StateLayout &));
static_assert(std::is_constructible_v<StateView, const StateLayout &,
                                      llvm::ArrayRef<int32_t>>);
METHOD(running, std::optional<Slot>(const StateView &, unsigned));
METHOD(queueLength, unsigned(const StateView &, unsigned));
METHOD(queued, Slot(const StateView &, unsigned, unsigned));
METHOD(isOccupied, bool(const StateView &, Slot));
METHOD(task, const Task &(const StateView &, Slot));
METHOD(method, const MethodParts &(const StateView &, Slot));
METHOD(isOnItsWay, bool(const StateView &, Slot));
METHOD(isReturning, bool(const StateView &, Slot));
METHOD(deadline, std::optional<int64_t>(const StateView &, Slot));
METHOD(hasArguments, bool(const StateView &, Slot));
METHOD(variable, int32_t(const StateView &, Slot, unsigned));
METHOD(binding, Binding(const StateView &, Slot, unsigned));
METHOD(blockedOn, std::optional<unsigned>(const StateView &, Slot));
METHOD(waitsForInit, bool(const StateView &, Slot));
METHOD(isStuck, bool(const StateView &, Slot));
METHOD(watched, std::optional<Slot>(const StateView &));
METHOD(isGuessed, bool(const StateView &));
METHOD(fault, std::optional<Question::Kind>(const StateView &));
METHOD(breach, std::optional<BreachKind>(const StateView &));
FUNCTION(StateLayout::of,
         StateLayout(const Legend &,
                     const std::vector<engine::Layout::Cell> &));
} // namespace creol::lower

namespace creol::bounds {
static_assert(std::is_same_v<Amount, int64_t>);
static_assert(Unbounded == ast::Range::Infinity);
FUNCTION(plus, Amount(Amount, Amount));
FUNCTION(times, Amount(Amount, Amount));
static_assert(startsWithMembers<Obstacle, SourceLoc, std::string>(
    &Obstacle::Loc, &Obstacle::Text));
METHOD(key,
       std::tuple<unsigned, Amount, int64_t, int64_t, Amount, bool, bool, bool>(
           const Callee &));
METHOD(operator==, bool(const Callee &, const Callee &));
METHOD(operator<, bool(const Callee &, const Callee &));
static_assert(startsWithMembers<Callee, unsigned, Amount, ast::Range, Amount,
                                bool, bool, bool>(
    &Callee::Method, &Callee::Deadline, &Callee::Delay, &Callee::Back,
    &Callee::IsDelayed, &Callee::RepliesLate, &Callee::Borrows));
static_assert(
    startsWithMembers<Demand, Amount, Amount, Amount, Amount, bool, Amount,
                      std::map<Callee, Amount>, std::map<Callee, Amount>,
                      std::map<Callee, Amount>, Amount, std::set<Callee>,
                      std::map<unsigned, Amount>, Amount, Amount,
                      std::map<ast::StmtId, Amount>, std::optional<Obstacle>,
                      std::optional<Obstacle>, std::optional<Obstacle>>(
        &Demand::Work, &Demand::LongestPiece, &Demand::Span,
        &Demand::SpanBeforeLastPiece, &Demand::Releases, &Demand::Suspensions,
        &Demand::Sends, &Demand::Awaits, &Demand::Inlined, &Demand::MostInlined,
        &Demand::RanksAs, &Demand::Outputs, &Demand::BestSpan,
        &Demand::LeastWork, &Demand::Reached, &Demand::Why, &Demand::Incomplete,
        &Demand::MayFail));
METHOD(operator(), Amount(const ArrivalCurve &, Amount));
static_assert(startsWithMembers<ArrivalCurve, Amount, Amount>(
    &ArrivalCurve::Gap, &ArrivalCurve::Jitter));
static_assert(countsFromZero({Source::Kind::Interface, Source::Kind::Peer,
                              Source::Kind::Clients}));
METHOD(mostCalls, ArrivalCurve(const Source &));
static_assert(startsWithMembers<Source, Callee, std::optional<ast::Arrival>,
                                SourceLoc, unsigned, Source::Kind>(
    &Source::Calls, &Source::Pattern, &Source::Loc, &Source::Ordinal,
    &Source::Is));
static_assert(startsWithMembers<Peer, unsigned, const ast::Method *, ast::Range,
                                std::optional<unsigned>>(
    &Peer::Link, &Peer::Callee, &Peer::Reply, &Peer::Channel));
METHOD(peer, const Peer *(const Surroundings &, ast::StmtId));
static_assert(startsWithMembers<
              Surroundings, std::vector<std::string>, std::vector<Source>,
              std::vector<std::vector<Callee>>, std::map<ast::StmtId, Peer>,
              unsigned, std::map<const ast::Variable *, int64_t>>(
    &Surroundings::HeldAs, &Surroundings::Callers, &Surroundings::Clients,
    &Surroundings::Peers, &Surroundings::ChannelCount,
    &Surroundings::Arguments));
static_assert(startsWithMembers<Contract, const ast::Operation *,
                                std::vector<std::string>>(&Contract::Op,
                                                          &Contract::Via));
static_assert(
    startsWithMembers<Task, unsigned, Callee, Amount, ArrivalCurve,
                      std::vector<unsigned>, std::map<Callee, unsigned>>(
        &Task::Source, &Task::Runs, &Task::Count, &Task::MostCalls,
        &Task::Callers, &Task::Callees));
METHOD(obstacle, const std::optional<Obstacle> &(const TaskModel &));
METHOD(callee, Callee(const TaskModel &, const ast::Call &));
METHOD(calledBy, const ast::Method *(const TaskModel &, ast::StmtId));
METHOD(argument, ast::Range(const TaskModel &, const ast::Variable &));
METHOD(replyWindow, ast::Range(const TaskModel &, ast::StmtId));
METHOD(method, const ast::Method &(const TaskModel &, Callee));
METHOD(init, const ast::Method *(const TaskModel &));
METHOD(hasImplicitInit, bool(const TaskModel &));
static_assert(
    startsWithMembers<TaskModel, const ast::Program *, const ast::Class *,
                      std::vector<Demand>, std::vector<Source>,
                      std::vector<Task>, Surroundings, std::vector<Contract>,
                      std::shared_ptr<const ast::Declarations>, bool,
                      std::optional<Obstacle>, std::optional<Obstacle>>(
        &TaskModel::P, &TaskModel::Class, &TaskModel::Methods,
        &TaskModel::Sources, &TaskModel::Tasks, &TaskModel::Around,
        &TaskModel::Contracts, &TaskModel::Index,
        &TaskModel::HasIndependentSources, &TaskModel::Incomplete,
        &TaskModel::MayFail));
FUNCTION(buildTaskModel,
         TaskModel(const ast::Program &, const ast::Class &, Surroundings));
FUNCTION(buildTaskModel, TaskModel(const ast::Program &, const ast::Class &));
static_assert(countsFromZero({Policy::Edf, Policy::Fps, Policy::Fcfs,
                              Policy::Any}));
FUNCTION(policyNamed, std::optional<Policy>(llvm::StringRef));
static_assert(startsWithMembers<Bound, Amount, std::optional<Obstacle>>(
    &Bound::Response, &Bound::Why));
static_assert(
    startsWithMembers<CriticalInstant, std::optional<unsigned>, Amount>(
        &CriticalInstant::Blocker, &CriticalInstant::Offset));
static_assert(
    startsWithMembers<Bounds, std::vector<Bound>, std::vector<CriticalInstant>,
                      std::map<Callee, Bound>, Amount, uint64_t>(
        &Bounds::OfTasks, &Bounds::Instants, &Bounds::Responses,
        &Bounds::PeakQueue, &Bounds::Work));
FUNCTION(boundResponses,
         Bounds(const TaskModel &, Policy, llvm::function_ref<bool()>));
FUNCTION(boundResponses, Bounds(const TaskModel &, Policy));
FUNCTION(printBounds,
         void(const TaskModel &, const Bounds &, llvm::raw_ostream &));
FUNCTION(topologicalOrder,
         std::vector<unsigned>(llvm::ArrayRef<std::vector<unsigned>>));
FUNCTION(hull, ast::Range(ast::Range, ast::Range));
FUNCTION(includes, bool(ast::Range, ast::Range));
FUNCTION(declaredRange, ast::Range(const ast::Variable &));
static_assert(
    std::is_constructible_v<Evaluator, const ast::Program &,
                            llvm::function_ref<ast::Range(const ast::Expr &)>>);
METHOD(value, ast::Range(Evaluator &, ast::ExprId));
METHOD(stored, ast::Range(Evaluator &, ast::ExprId, const ast::Variable &));
METHOD(enables, bool(Evaluator &, ast::ExprId));
MEMBER(Evaluator::Fault, const char *);
} // namespace creol::bounds

namespace creol::server {
static_assert(
    std::is_constructible_v<Server, analysis::Request, llvm::raw_ostream &>);
METHOD(feed, bool(Server &, llvm::StringRef));
METHOD(isShutDown, bool(const Server &));
} // namespace creol::server

namespace creol::zone {
static_assert(exist(Digest::Size));
MEMBER(Digest::Lanes, int8_t[Digest::Size]);
MEMBER(Kernels::Draw,
       Digest (*)(const Space &, const Key *, const Key *, size_t));
MEMBER(Kernels::SkipUnrelated,
       size_t (*)(const Digest *, size_t, const Digest &));
FUNCTION(digest, Digest(const Space &, const Key *, const Key *, size_t));
FUNCTION(skipUnrelated,
         size_t(const Space &, const Digest *, size_t, const Digest &));
static_assert(std::is_same_v<Sketch, Digest>);
FUNCTION(sketch, Digest(const Space &, const Key *, const Key *, size_t));
} // namespace creol::zone
