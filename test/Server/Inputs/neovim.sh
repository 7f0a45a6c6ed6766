# Runs the steps of a test in Neovim. usage: neovim.sh NVIM UTILS TEST FOLDER
set -e
rm -rf "$4" && split-file "$3" "$4" && cd "$4"
export HOME="$4" XDG_CACHE_HOME="$4" XDG_STATE_HOME="$4"
exec timeout 100 "$1" --headless -n -i NONE -u "$2/editors/creol.lua" 'my model.creol' \
  -c 'luafile steps.lua' -c cquit
