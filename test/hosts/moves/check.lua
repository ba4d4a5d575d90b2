local expect = require "expect"
local case, same, raises = expect.case, expect.same, expect.raises
local moves = require "moves"
local m = moves.m

case("the copy of a strided section refuses writes", function()
  m.aim()
  raises("is a copy", function() m.odd[2] = 9 end)
  raises("is a copy", function() m.evens()[1] = 9 end)
  m.odd = {1, 3}
  same({m.store, m.total(m.evens())}, {{1.0, 0.0, 3.0, 0.0}, 0.0})
end)

case("views follow a reallocation", function()
  m.resample(2)
  local view = m.samples
  m.resample(3)
  same(view, {3.0, 3.0, 3.0})
  m.samples = nil
  raises("no longer exists", function() return view[1] end)
end)

case("a row is assigned whole or not at all", function()
  m.grid = {{1, 2}, {3, 4}}
  m.grid[2] = {5, 6}
  raises("must be a number", function() m.grid[1] = {7, "8"} end)
  same(m.grid, {{1.0, 2.0}, {5.0, 6.0}})
  local row = setmetatable({}, {
    __len = function() return 2 end,
    __index = function() m.grid = nil; return 1 end,
  })
  raises("no longer exists", function() m.grid[1] = row end)
end)

case("parts end with the memory that holds them", function()
  for _, whole in ipairs {m.mesh(), m.world} do
    m.remesh(whole, 1)
    local first, spare = whole.cells[1], whole.spare
    local values = first.values
    same(values, {1.0})
    m.remesh(whole, 40)
    raises("reallocated or freed", function() return values[1] end)
    raises("reallocated or freed", m.count_cells, {first})
    raises("reallocated or freed", spare.grow, spare)
  end
  local lent
  m.lend(function(one) lent = one.values end)
  raises("has been freed", function() return lent[1] end)
end)

case("objects in a table outlive its clearing", function()
  local cells = {m.cell(), m.cell {values = {1}}}
  local made = setmetatable({}, {
    __len = function() return 3 end,
    __index = function()
      collectgarbage()
      collectgarbage()
      return m.cell {fixed = {1, 0}}
    end,
  })
  same(m.count_cells(made), 6)
  same(m.count_cells(cells, function() cells[1], cells[2] = nil; collectgarbage() end), 2)
end)

case("callbacks may run coroutines, and may not yield", function()
  local sizes = coroutine.wrap(function()
    for n = 1, 2 do m.resample(n); coroutine.yield(#m.samples) end
  end)
  local seen = {}
  coroutine.wrap(function() m.fill({0}, function() seen = {sizes(), sizes()} end) end)()
  same(seen, {1, 2})
  raises("yield across", coroutine.wrap(function() m.fill({0}, coroutine.yield) end))
  local function deeper() m.fill({0}, deeper) end
  raises("stack overflow", deeper)
end)

case("a finalizer may meet an object that has gone", function()
  local problem
  do
    local last = setmetatable({}, {__gc = function(self)
      problem = select(2, pcall(function() return self.view[1] end))
    end})
    last.view = m.cell {values = {1}}.values
  end
  collectgarbage()
  assert(problem:find("'self' has been freed"), problem)
end)

case("borrowed metatables are refused", function()
  raises("array expected", function() return #setmetatable({}, getmetatable(m.store)) end)
  raises("must be an array", m.total, setmetatable({x = 1}, {__sealed = 1}))
end)

case("stored callbacks stay apart", function()
  local rung, timers = {}, {m.timer(), m.timer()}
  for number, timer in ipairs(timers) do timer:set(function() rung[#rung + 1] = number end) end
  for _, number in ipairs {1, 2, 1} do timers[number]:ring() end
  same(rung, {1, 2, 1})
end)

case("an overrun of a documented size is an error", function()
  same(moves.overrun(2, 2), {0.0, 1.0})
  raises("past the end of 'work'", moves.overrun, 2, 3)
end)

-- Unloading the module would make these look like leaks.
m.samples, m.world.cells, m.world.spare = nil
