// Prints templates, the system and queries, as `.cta` or as plain XTA.

#include "Printer.h"

#include "Syntax/Scanner.h"
#include "Walk.h"

#include "llvm/ADT/StringExtras.h"

using namespace creol;
using namespace creol::cta;
using namespace llvm;

std::string cta::toString(const Origin &From) {
  SmallVector<std::string, 3> Parts;
  if (!From.Role.empty())
    Parts.push_back(From.Role);
  if (From.Line)
    Parts.push_back("line " + utostr(From.Line));
  if (From.Column)
    Parts.push_back("column " + utostr(From.Column));
  return join(Parts, ", ");
}

EdgeLabels cta::labelsOf(const Model &M, const Edge &E) {
  EdgeLabels Labels;
  raw_string_ostream Select(Labels.Select);
  interleaveComma(E.Selects, Select, [&](const Variable &V) {
    Printer(M, Select).print(V.Name, " : ", V.Ty);
  });
  if (E.Guard)
    Labels.Guard = toString(M, E.Guard);
  if (E.Sync != Direction::None) {
    std::string Channel = toString(M, E.Channel);
    if (M[E.Channel].Kind == ExprKind::Conditional)
      Channel = "(" + Channel + ")";
    Labels.Sync = Channel + (E.Sync == Direction::Send ? "!" : "?");
  }
  Labels.Update = toString(M, E.Updates);
  if (E.Probability)
    Labels.Probability = toString(M, E.Probability);
  return Labels;
}

std::string cta::rateToString(const Model &M, const Location &L) {
  if (!L.Rate)
    return "";
  return toString(M, L.Rate) +
         (L.RateDivisor ? " : " + toString(M, L.RateDivisor) : "");
}

namespace {
/// Prints ` [[a=1, b=2]]` over its lifetime, or nothing if none of them is set.
class AttributeList {
public:
  explicit AttributeList(raw_ostream &OS) : OS(OS) {}
  ~AttributeList() { OS << (Empty ? "" : "]]"); }

  void operator()(StringRef Name, bool Flag) {
    if (Flag)
      start(Name);
  }
  void operator()(StringRef Name, uint32_t Number) {
    if (Number)
      start(Name) << '=' << Number;
  }
  void operator()(StringRef Name, const std::string &Text) {
    if (!Text.empty())
      printQuoted(Text, start(Name) << '=');
  }
  void operator()(StringRef Name, const std::optional<Point> &At) {
    if (At)
      point(*At, start(Name) << '=');
  }
  void operator()(StringRef Name, const std::vector<Point> &Nails) {
    if (Nails.empty())
      return;
    interleaveComma(Nails, start(Name) << "={", [&](Point P) { point(P, OS); });
    OS << '}';
  }

private:
  raw_ostream &start(StringRef Name) {
    return OS << (std::exchange(Empty, false) ? " [[" : ", ") << Name;
  }
  static void point(Point P, raw_ostream &OS) {
    OS << '(' << P.X << ',' << P.Y << ')';
  }

  raw_ostream &OS;
  bool Empty = true;
};
} // namespace

/// XTA has no attributes, so there only the origin is printed, as a comment.
template <typename Owner>
static void printAttributes(const Owner &Of, bool Xta, raw_ostream &OS) {
  if (!Xta)
    return forEachAttribute(Of, AttributeList(OS));
  std::string Note = toString(Of.From);
  std::replace(Note.begin(), Note.end(), '*', ' ');
  if (!Note.empty())
    OS << " /* " << Note << " */";
}

static void printLocation(const Model &M, const Location &L, bool Xta,
                          raw_ostream &OS) {
  OS << L.Name;
  if (L.Invariant || L.Rate)
    OS << " {" << (L.Invariant ? toString(M, L.Invariant) : "")
       << (L.Rate ? "; " : "") << rateToString(M, L) << '}';
  printAttributes(L, Xta, OS);
}

static void printEdge(const Model &M, const Template &T, const Edge &E,
                      bool Xta, raw_ostream &OS) {
  OS << T.Locations[E.Source].Name << (E.Controllable ? " -> " : " -u-> ")
     << T.Locations[E.Target].Name << " {";
  StringRef End = "}";
  auto PrintLabel = [&](StringRef Keyword, StringRef Text) {
    if (Text.empty())
      return;
    OS << ' ' << Keyword << ' ' << Text << ';';
    End = " }";
  };
  EdgeLabels Labels = labelsOf(M, E);
  PrintLabel("select", Labels.Select);
  PrintLabel("guard", Labels.Guard);
  PrintLabel("sync", Labels.Sync);
  PrintLabel("assign", Labels.Update);
  PrintLabel("probability", Labels.Probability);
  OS << End;
  printAttributes(E, Xta, OS);
}

static void printMarked(const Template &T, Urgency Kind, StringRef Keyword,
                        raw_ostream &OS) {
  std::vector<StringRef> Names;
  for (const Location &L : T.Locations)
    if (L.Kind == Kind)
      Names.push_back(L.Name);
  if (!Names.empty())
    OS << "  " << Keyword << ' ' << join(Names, ", ") << ";\n";
}

static void printTemplate(const Model &M, const Template &T, bool Xta,
                          raw_ostream &OS) {
  printComment(T.Comment, OS);
  OS << "process " << T.Name << '(' << parametersToString(M, T.Parameters)
     << ')';
  printAttributes(T, Xta, OS);
  OS << " {\n";
  Printer(M, OS, 2).declarations(T.Locals);
  OS << (T.Locals.empty() ? "" : "\n");
  for (bool Branchpoints : {false, true}) {
    auto Group = make_filter_range(T.Locations, [&](const Location &L) {
      return L.Branchpoint == Branchpoints;
    });
    if (Group.empty())
      continue;
    OS << (Branchpoints ? "  branchpoint\n    " : "  state\n    ");
    interleave(
        Group, OS, [&](const Location &L) { printLocation(M, L, Xta, OS); },
        ",\n    ");
    OS << ";\n";
  }
  printMarked(T, Urgency::Committed, "commit", OS);
  printMarked(T, Urgency::Urgent, "urgent", OS);
  OS << "  init " << T.Locations[T.Initial].Name << ";\n";
  if (!T.Edges.empty()) {
    OS << "  trans\n    ";
    interleave(
        T.Edges, OS, [&](const Edge &E) { printEdge(M, T, E, Xta, OS); },
        ",\n    ");
    OS << ";\n";
  }
  OS << "}\n";
}

/// Prints entries with `,` or `<` between them.
template <typename Entry, typename NameOf>
static void printRanked(StringRef Keyword, const std::vector<Entry> &Entries,
                        raw_ostream &OS, NameOf Name) {
  OS << Keyword;
  for (const Entry &E : Entries)
    OS << (&E == &Entries.front() ? " " : E.Higher ? " < " : ", ") << Name(E);
  OS << ";\n";
}

static void printPriorities(const Model &M, raw_ostream &OS) {
  for (const std::vector<ChannelPriority> &List : M.ChannelPriorities)
    printRanked("chan priority", List, OS, [&](const ChannelPriority &P) {
      return P.Channel ? toString(M, P.Channel) : "default";
    });
}

// Priorities follow the last declaration that they could name.
void cta::printGlobals(const Model &M, raw_ostream &OS) {
  printDeclarations(M, M.Globals, OS);
  if (M.SystemDecls.empty())
    printPriorities(M, OS);
}

void cta::printSystem(const Model &M, raw_ostream &OS) {
  printDeclarations(M, M.SystemDecls, OS);
  if (!M.SystemDecls.empty())
    printPriorities(M, OS);
  for (const Instance &I : M.Instances) {
    OS << I.Name;
    if (!I.Parameters.empty())
      OS << '(' << parametersToString(M, I.Parameters) << ')';
    OS << " = " << I.Of << '(' << toString(M, I.Arguments) << ");\n";
  }
  if (!M.System.empty())
    printRanked("system", M.System, OS,
                [](const SystemEntry &Entry) { return Entry.Name; });
}

/// Prints each part after an empty line.
static void printNetwork(const Model &M, bool Xta, raw_ostream &OS) {
  if (any_of(M.Globals, [](const Decl &D) { return !D.Builtin; }))
    OS << '\n';
  printGlobals(M, OS);
  for (const Template &T : M.Templates)
    printTemplate(M, T, Xta, OS << '\n');
  if (!M.SystemDecls.empty() || !M.Instances.empty() || !M.System.empty())
    printSystem(M, OS << '\n');
}

static void printQuery(const Model &M, const Query &Q, raw_ostream &OS) {
  printComment(Q.Comment, OS);
  OS << "query" << (Q.Name.empty() ? "" : " ") << Q.Name;
  forEachAttribute(Q, AttributeList(OS));
  if (Q.Kind == QueryKind::Invalid && !isOneFormula(Q.Text))
    printQuoted(Q.Text, OS << ' ');
  else if (Q.Kind != QueryKind::Heading)
    OS << ": " << toString(M, Q);
  OS << ";\n";
}

static void printDirective(StringRef Word, StringRef Value, raw_ostream &OS) {
  printQuoted(Value, OS << Word << ' ');
  OS << ";\n";
}

void cta::printModel(const Model &M, raw_ostream &OS) {
  OS << "cta 1\n";
  if (!M.SourceFile.empty())
    printDirective("source", M.SourceFile, OS);
  for (const UnsupportedFeature &Feature : M.Omitted)
    printDirective("unsupported", Feature.Name, OS);
  printNetwork(M, /*Xta=*/false, OS);
  for (const Query &Q : M.Queries) {
    if (&Q == &M.Queries.front() || !Q.Comment.empty())
      OS << '\n';
    printQuery(M, Q, OS);
  }
}

void cta::printXta(const Model &M, raw_ostream &OS) {
  printNetwork(M, /*Xta=*/true, OS);
}
