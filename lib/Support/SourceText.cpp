#include "creol/Support/SourceText.h"

#include "Output.h"

#include "creol/Support/Limits.h"

#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/FileSystem.h"

using namespace creol;
using namespace llvm;

namespace {
/// UTF-16 or UTF-32.
struct WideEncoding {
  unsigned Width;
  bool BigEndian;
};
} // namespace

static uint32_t codeUnit(StringRef Bytes, size_t At, WideEncoding Encoding) {
  uint32_t Unit = 0;
  for (unsigned I = 0; I != Encoding.Width; ++I)
    Unit =
        Unit << 8 |
        uint8_t(Bytes[At + (Encoding.BigEndian ? I : Encoding.Width - 1 - I)]);
  return Unit;
}

/// Goes by the byte-order mark or, without one, by a first character in ASCII.
static std::optional<WideEncoding> detectWide(StringRef Bytes) {
  for (WideEncoding Encoding :
       {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    if (Bytes.size() < Encoding.Width)
      continue;
    uint32_t First = codeUnit(Bytes, 0, Encoding);
    if (First == 0xfeff || (First && First < 0x80))
      return Encoding;
  }
  return std::nullopt;
}

static bool appendCodePoint(uint32_t CodePoint, std::string &Text) {
  char Buffer[UNI_MAX_UTF8_BYTES_PER_CODE_POINT], *End = Buffer;
  if (!ConvertCodePointToUTF8(CodePoint, End))
    return false;
  Text.append(Buffer, End);
  return true;
}

static bool decodeWide(StringRef Bytes, WideEncoding Encoding,
                       std::string &Text) {
  if (Bytes.size() % Encoding.Width)
    return false;
  std::vector<UTF16> Units;
  for (size_t At = 0; At != Bytes.size(); At += Encoding.Width) {
    uint32_t Unit = codeUnit(Bytes, At, Encoding);
    if (Encoding.Width == 2)
      Units.push_back(Unit);
    else if (!appendCodePoint(Unit, Text))
      return false;
  }
  return Units.empty() || convertUTF16ToUTF8String(Units, Text);
}

/// Keeps what is valid UTF-8, and takes each other byte as Windows-1252.
static std::string decodeNarrow(StringRef Bytes) {
  static const char16_t From0x80[] = u"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd"
                                     u"\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
  std::string Text;
  Text.reserve(Bytes.size());
  for (const UTF8 *At = Bytes.bytes_begin(); At != Bytes.bytes_end();) {
    if (*At < 0x80) {
      Text += *At++;
    } else if (isLegalUTF8Sequence(At, Bytes.bytes_end())) {
      const UTF8 *End = At + getNumBytesForUTF8(*At);
      Text.append(At, End);
      At = End;
    } else {
      appendCodePoint(*At < 0xa0 ? From0x80[*At - 0x80] : *At, Text);
      ++At;
    }
  }
  return Text;
}

/// Drops the byte-order mark and DOS's end-of-file mark; ends lines with `\n`.
static void normalise(std::string &Text) {
  StringRef Body = Text;
  while (Body.consume_front("\xef\xbb\xbf")) {
  }
  Body.consume_back("\x1a");
  size_t Length = 0;
  for (size_t I = 0; I != Body.size(); ++I)
    if (Body[I] != '\r')
      Text[Length++] = Body[I];
    else if (I + 1 == Body.size() || Body[I + 1] != '\n')
      Text[Length++] = '\n';
  Text.resize(Length);
}

std::optional<FileId> creol::addSource(StringRef Name, StringRef Bytes,
                                       Diagnostics &Diags) {
  std::string Text;
  bool Decoded = true;
  if (std::optional<WideEncoding> Wide = detectWide(Bytes))
    Decoded = decodeWide(Bytes, *Wide, Text);
  else
    Text = decodeNarrow(Bytes);
  if (!Decoded || Text.find('\0') != std::string::npos) {
    Diags.error({Diags.addFile(Name), 1, 1},
                "this is a binary file, or damaged text");
    return std::nullopt;
  }
  normalise(Text);
  return Diags.addFile(Name, std::move(Text));
}

/// Stops just past the size limit, so an endless stream is no hang.
static Expected<std::string> readBytes(sys::fs::file_t File) {
  std::string Bytes;
  char Chunk[1 << 16];
  while (Bytes.size() <= limits::FileSize) {
    Expected<size_t> Count = sys::fs::readNativeFile(File, Chunk);
    if (!Count)
      return Count.takeError();
    if (!*Count)
      return Bytes;
    Bytes.append(Chunk, *Count);
  }
  return make_error<StringError>("it is larger than the limit of " +
                                     Twine(limits::FileSize >> 20) + " MiB",
                                 inconvertibleErrorCode());
}

static Expected<std::string> readPath(StringRef Path) {
  if (Path == "-")
    return readBytes(sys::fs::getStdinHandle());
  Expected<sys::fs::file_t> File = sys::fs::openNativeFileForRead(Path);
  if (!File)
    return File.takeError();
  Expected<std::string> Bytes = readBytes(*File);
  (void)sys::fs::closeFile(*File);
  return Bytes;
}

std::optional<FileId> creol::readSource(StringRef Path, Diagnostics &Diags,
                                        SourceLoc NamedAt) {
  if (!admitInput(Path, Diags, NamedAt))
    return std::nullopt;
  StringRef Name = Path == "-" ? "<stdin>" : Path;
  Expected<std::string> Bytes = readPath(Path);
  if (Bytes)
    return addSource(Name, *Bytes, Diags);
  Diags.error(NamedAt,
              "cannot read '" + Name + "': " + toString(Bytes.takeError()));
  return std::nullopt;
}
