-- Starts creol-lsp for .creol files, in Neovim 0.7 or later.
local api = vim.api
local lenses = api.nvim_create_namespace("creol_lenses")
local running -- The id of the client, until its server stops.

local function current_client() return running and vim.lsp.get_client_by_id(running) end

-- Before 0.11, a client's functions take no `self`.
local function call(client, name, ...)
  if vim.fn.has("nvim-0.11") == 1 then return client[name](client, ...) end
  return client[name](...)
end

local function creol_buffers()
  return vim.tbl_filter(function(buffer)
    return api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "creol"
      and api.nvim_buf_get_name(buffer) ~= ""
  end, api.nvim_list_bufs())
end

-- The lenses are drawn here, since vim.lsp.codelens leaves old ones standing in 0.7, and
-- ignores the server's requests to refresh after an edit in 0.12.
local function draw_lenses(buffer, found)
  if not api.nvim_buf_is_loaded(buffer) then return end
  api.nvim_buf_clear_namespace(buffer, lenses, 0, -1)
  local titles = {}
  for _, lens in ipairs(found or {}) do
    local line = lens.range.start.line
    titles[line] = (titles[line] and titles[line] .. " | " or "") .. lens.command.title
  end
  for line, title in pairs(titles) do
    if line < api.nvim_buf_line_count(buffer) then
      api.nvim_buf_set_extmark(buffer, lenses, line, 0, { virt_text = { { title, "LspCodeLens" } } })
    end
  end
end

local function refresh_lenses(_, _, context)
  for _, buffer in ipairs(context.client_id == running and creol_buffers() or {}) do
    call(current_client(), "request", "textDocument/codeLens",
      { textDocument = { uri = vim.uri_from_bufnr(buffer) } },
      function(_, found) draw_lenses(buffer, found) end, buffer)
  end
  return vim.NIL
end

local function forget(id)
  if id ~= running then return end
  running = nil
  for _, buffer in ipairs(creol_buffers()) do draw_lenses(buffer, {}) end
end

local function start()
  local config = {
    name = "creol-lsp",
    cmd = { "creol-lsp" },
    capabilities = vim.tbl_deep_extend("force", vim.lsp.protocol.make_client_capabilities(),
      { workspace = { codeLens = { refreshSupport = true } } }),
    handlers = { ["workspace/codeLens/refresh"] = refresh_lenses },
    -- Keeps vim.lsp.codelens, if it is on, from drawing them a second time.
    on_init = function(client) client.server_capabilities.codeLensProvider = nil end,
    on_exit = vim.schedule_wrap(function(_, _, id) forget(id) end),
  }
  if vim.fn.executable(config.cmd[1]) == 0 then
    vim.notify_once(config.cmd[1] .. " is not on the PATH", vim.log.levels.WARN)
  elseif vim.lsp.start then
    return vim.lsp.start(config, { reuse_client = function() return false end })
  else
    return vim.lsp.start_client(config)
  end
end

-- Gives all Creol buffers to the server, which is started if none runs.
local function serve()
  local buffers = creol_buffers()
  if not vim.tbl_contains(buffers, api.nvim_get_current_buf()) then return end
  running = current_client() and running or start()
  for _, buffer in ipairs(running and buffers or {}) do
    if not vim.lsp.buf_is_attached(buffer, running) then vim.lsp.buf_attach_client(buffer, running) end
  end
end

local group = api.nvim_create_augroup("creol", {})
local function on(events, pattern, action)
  api.nvim_create_autocmd(events, { group = group, pattern = pattern, nested = true, callback = action })
end

-- The server knows a file by its name, so a renamed one needs a new server.
on("BufFilePost", "*", function()
  if current_client() and vim.lsp.buf_is_attached(0, running) then
    call(current_client(), "stop")
    forget(running)
  end
  serve()
end)

on({ "BufRead", "BufNewFile", "BufFilePost", "BufWritePre" }, "*.creol", function()
  -- `:write other.creol` matches too, and leaves the buffer its name.
  if vim.bo.filetype ~= "creol" and vim.endswith(api.nvim_buf_get_name(0), ".creol") then
    vim.bo.filetype = "creol"
  end
end)

on("FileType", "creol", function()
  vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.keymap.set("n", "gd", vim.lsp.buf.definition, { buffer = true })
  vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = true })
end)

on({ "FileType", "BufRead" }, "*", serve)

-- A server that is still starting would not hear of the save.
on("BufWritePre", "*", function()
  serve()
  vim.wait(2000, function() return not current_client() or current_client().initialized end, 10)
end)
