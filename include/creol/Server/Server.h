// Serves Creol files to an editor, by the Language Server Protocol 3.17.

#ifndef CREOL_SERVER_SERVER_H
#define CREOL_SERVER_SERVER_H

#include "creol/Analysis/Check.h"

#include <memory>

namespace creol::server {

class Server {
public:
  /// Saving a file starts the check OnSave, in a child process, where its
  /// callbacks run too. Another thread writes the answers to Out. Its
  /// Lower.System holds only for a file that has objects.
  Server(analysis::Request OnSave, llvm::raw_ostream &Out);
  /// Cancels the checks, and waits for that.
  ~Server();

  /// Takes the editor's next bytes, and answers each message that they
  /// complete. Returns false once the editor has said `exit`.
  bool feed(llvm::StringRef Bytes);

  /// Whether the editor has asked to shut down, as it must before it leaves.
  bool isShutDown() const;

private:
  class Session;
  std::unique_ptr<Session> Self;
};

} // namespace creol::server

#endif // CREOL_SERVER_SERVER_H
