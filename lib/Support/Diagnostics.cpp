#include "creol/Support/Diagnostics.h"

#include "creol/Support/Limits.h"

#include "llvm/Support/Locale.h"
#include "llvm/Support/WithColor.h"

using namespace creol;
using namespace llvm;

FileId Diagnostics::addFile(StringRef Name, std::string Text) {
  Files.push_back({Name.str(), std::move(Text), {}});
  return Files.size();
}

StringRef Diagnostics::fileName(FileId File) const {
  return File ? StringRef(Files[File - 1].Name) : "";
}

StringRef Diagnostics::text(FileId File) const {
  return File ? StringRef(Files[File - 1].Text) : "";
}

StringRef Diagnostics::lineText(SourceLoc Loc) const {
  if (!Loc.File || !Loc.Line)
    return "";
  const Source &File = Files[Loc.File - 1];
  if (File.LineStarts.empty()) {
    File.LineStarts.push_back(0);
    for (size_t I = 0; I != File.Text.size(); ++I)
      if (File.Text[I] == '\n')
        File.LineStarts.push_back(I + 1);
  }
  if (Loc.Line > File.LineStarts.size())
    return "";
  return text(Loc.File).substr(File.LineStarts[Loc.Line - 1]).split('\n').first;
}

void Diagnostics::error(SourceLoc Loc, const Twine &Message, StringRef Fix) {
  Muted = ++Errors > limits::ErrorsShown;
  if (Errors == limits::ErrorsShown + 1)
    WithColor::note(OS) << "further errors are not shown\n";
  print(Severity::Error, Loc, Message, Fix);
}

void Diagnostics::warning(SourceLoc Loc, const Twine &Message, StringRef Fix) {
  Muted = Warnings.size() == limits::ErrorsShown ||
          !Warnings
               .insert((fileName(Loc.File) + ":" + Twine(Loc.Line) + ":" +
                        Twine(Loc.Column) + Message)
                           .str())
               .second;
  print(Severity::Warning, Loc, Message, Fix);
}

void Diagnostics::note(SourceLoc Loc, const Twine &Message, StringRef Fix) {
  print(Severity::Note, Loc, Message, Fix);
}

void Diagnostics::relay(StringRef Messages, bool AsError) {
  Errors += AsError;
  OS << Messages;
}

/// Text for a terminal: tabs and control characters become spaces.
static std::string printable(StringRef Text) {
  std::string Result = Text.str();
  for (char &C : Result)
    if (static_cast<unsigned char>(C) < ' ' || C == 0x7f)
      C = ' ';
  return Result;
}

/// Shows the part of Line around a column, with a caret and the fix below.
/// SourceMgr's printer would misplace the caret after a non-ASCII character,
/// and print a generated line whole however long it is.
static void printExcerpt(raw_ostream &OS, StringRef Line, size_t Column,
                         StringRef Fix) {
  constexpr size_t Reach = 100;
  auto CharacterStart = [&](size_t At) {
    while (At && At < Line.size() && (Line[At] & 0xc0) == 0x80)
      --At;
    return At;
  };
  size_t Caret = CharacterStart(std::min(Column - 1, Line.size()));
  size_t From = CharacterStart(Caret > Reach ? Caret - Reach : 0);
  size_t To = CharacterStart(Caret + Reach);
  std::string Before = (From ? "..." : "") + printable(Line.slice(From, Caret));
  OS << Before << printable(Line.slice(Caret, To))
     << (To < Line.size() ? "...\n" : "\n");

  int Width = sys::locale::columnWidth(Before);
  unsigned Indent = Width < 0 ? Before.size() : Width;
  WithColor(OS, raw_ostream::GREEN, true).get().indent(Indent) << "^\n";
  if (!Fix.empty())
    OS.indent(Indent) << Fix << '\n';
}

void Diagnostics::print(Severity Level, SourceLoc Loc, const Twine &Message,
                        StringRef Fix) {
  if (Muted)
    return;
  if (Loc.File) {
    OS << fileName(Loc.File);
    if (Loc.Line)
      OS << ':' << Loc.Line << ':' << std::max(Loc.Column, 1u);
    OS << ": ";
  }
  (Level == Severity::Error     ? WithColor::error(OS)
   : Level == Severity::Warning ? WithColor::warning(OS)
                                : WithColor::note(OS))
      << Message << '\n';
  if (StringRef Line = lineText(Loc); !Line.empty())
    printExcerpt(OS, Line, std::max(Loc.Column, 1u), Fix);
  else if (!Fix.empty())
    OS.indent(2) << Fix << '\n';
}
