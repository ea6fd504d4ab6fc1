-- :Lwt opens lwt in a floating terminal. The worktree that you choose gets a tab of its own.
if vim.g.loaded_lwt then return end
vim.g.loaded_lwt = true

local function go_to(path)
  for number = 1, vim.fn.tabpagenr('$') do
    if vim.fn.getcwd(-1, number) == path then return vim.cmd('tabnext ' .. number) end
  end
  vim.cmd('tabnew')
  vim.cmd('tcd ' .. vim.fn.fnameescape(path))
  vim.cmd('edit .')
end

local function open(command)
  local program = vim.g.lwt_command or 'lwt'
  if vim.fn.executable(program) == 0 then
    return vim.notify(program .. ' was not found. Install it, or set vim.g.lwt_command.', vim.log.levels.ERROR)
  end
  local selection, folder = vim.fn.tempname(), vim.fn.getcwd()
  local width, height = math.floor(vim.o.columns * 0.9), math.floor(vim.o.lines * 0.85)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_open_win(buffer, true, {
    relative = 'editor',
    style = 'minimal',
    width = width,
    height = height,
    col = math.floor((vim.o.columns - width) / 2),
    row = math.floor((vim.o.lines - height) / 2),
  })

  local function on_exit(_, code)
    -- After a failure the window stays, so that the message can be read.
    if code ~= 0 then return end
    if vim.api.nvim_buf_is_valid(buffer) then vim.api.nvim_buf_delete(buffer, { force = true }) end
    local file = io.open(selection)
    local path = file and file:read('*a'):gsub('\n$', '') or ''
    if file then file:close() end
    if path:find('\n') then
      vim.notify('Neovim cannot go to a path with a line break.', vim.log.levels.ERROR)
    elseif path ~= '' then
      go_to(path)
    end
  end

  local argv = vim.list_extend({ program, '--output-selection', selection }, command.fargs[1] == '' and {} or command.fargs)
  local options = { cwd = folder, on_exit = on_exit }
  if vim.fn.has('nvim-0.11') == 1 then
    vim.fn.jobstart(argv, vim.tbl_extend('force', options, { term = true }))
  else
    vim.fn.termopen(argv, options)
  end
  vim.cmd('startinsert')
end

vim.api.nvim_create_user_command('Lwt', open, { nargs = '*', desc = 'Choose a git worktree with lwt' })
