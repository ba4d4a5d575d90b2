-- Calls all that a module has with odd arguments. Each row of picks.txt chooses one call.
local unsafe = {}
for _, name in ipairs {table.unpack(arg, 2)} do unsafe[name] = true end

local function fail() error({}) end
local function list(length, item)
  return setmetatable({}, {__len = function() return length end, __index = item})
end

-- Values that the library gave, so that objects of every class turn up, live and ended.
local made = {0}
local function some(pick) return made[pick % #made + 1] end

local odd = {
  function() return nil end,
  function() return {} end,
  function() return {{}} end,
  function() return {1, 2} end,
  function() return {true, false} end,
  function() return {"a", "bc"} end,
  function() return {{1, 2}, {3}} end,
  function() return {1, {2}, "3"} end,
  function() return {{1, 2, 3}, {4, 5, 6}} end,
  function() local loop = {}; loop[1] = loop; return loop end,
  function() return {x = 1, [true] = 1} end,
  function() return {re = 1, im = 2} end,
  function() return {values = {1}, side = "2"} end,
  function() return setmetatable({x = 1}, {__index = fail, __newindex = fail}) end,
  function() return setmetatable({}, {__len = fail, __sealed = 1}) end,
  function() return list(math.maxinteger, fail) end,
  function() return list(-1, fail) end,
  function() return list("many", fail) end,
  function() return list(2, coroutine.yield) end,
  function() return list(2, function() collectgarbage("step"); return 1 end) end,
  function(pick) return {some(pick), made[#made]} end,
  function(pick) return setmetatable({}, getmetatable(some(pick))) end,
}
for _, value in ipairs {
  true, 0, -0.0, 1, 2, 3, -1, 0.5, 0 / 0, -1 / 0, 1 << 31, math.mininteger, 2.0 ^ 64, 1e308,
  "", "a", "1", "a\0b", "\xff", ("x"):rep(5000), io.stdout, coroutine.create(fail), fail,
  coroutine.yield, function() return 1 end, function() return {}, {}, {} end,
} do odd[#odd + 1] = function() return value end end
for _ = 1, 12 do odd[#odd + 1] = some end

local function keys(holder)
  local names = {}
  for name in next, holder do
    if type(name) == "string" and not unsafe[name] then names[#names + 1] = name end
  end
  table.sort(names)
  return names
end

-- Reads, assigns or calls one thing that a table, an object or a view has.
local function use(holder, pick, ...)
  local meta = getmetatable(holder) or {}
  local names = keys(meta)
  local name = names[pick % (#names + 1) + 1] or ...
  if type(meta[name]) == "function" then return meta[name](pick % 5 > 0 and holder or nil, ...) end
  if pick % 3 > 0 then return holder[name] end
  holder[name] = ...
end

local calls, seen = {}, {}
local function gather(holder)
  if seen[holder] then return end
  seen[holder] = true
  calls[#calls + 1] = function(pick, ...) return use(holder, pick, ...) end
  for _, name in ipairs(keys(holder)) do
    local value = holder[name]
    calls[#calls + 1] = function(_, ...) return value(...) end
    if type(value) == "table" then gather(value) end
  end
end
gather(require(arg[1]))
for _ = 1, #calls // 2 do
  calls[#calls + 1] = function(pick, ...)
    local object = some(pick // 7)
    if type(object) == "userdata" then return use(object, pick, ...) end
  end
end

local returned, refused = 0, 0
for row in io.lines("picks.txt") do
  local picks, given = {}, {}
  for word in row:gmatch("%d+") do picks[#picks + 1] = tonumber(word) end
  for at = 3, #picks do given[at - 2] = odd[picks[at] % #odd + 1](picks[at]) end
  local call = coroutine.create(calls[picks[1] % #calls + 1])
  local ok, result = coroutine.resume(call, picks[2], table.unpack(given, 1, #picks - 2))
  if ok then returned = returned + 1 else refused = refused + 1 end
  if ok and (type(result) == "userdata" or type(result) == "table") then
    made[#made < 100 and #made + 1 or picks[1] % 100 + 1] = result
  end
end
print(returned, refused)
