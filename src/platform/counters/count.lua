-- Checks a set of windows and, if all have room, counts in all. One value holds an owner's windows,
-- as MessagePack: name -> { count, end in milliseconds }. That costs far less than a field for each.
-- Returns admitted (1 or 0), then each window's count and milliseconds left.
local key = KEYS[1]
local amount = tonumber(ARGV[1])
local windows = cjson.decode(ARGV[2]) -- name, limit and length in milliseconds of each, in one list

local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

local stored = redis.call('GET', key)
local states = stored and cmsgpack.unpack(stored) or {}
local reply, has_opened = { 1 }, false
for i = 1, #windows / 3 do
  local state = states[windows[3 * i - 2]]
  local count, left = 0, 0
  if state and state[2] > now then count, left = state[1], state[2] - now end
  if count + amount > windows[3 * i - 1] then reply[1] = 0 end
  reply[2 * i], reply[2 * i + 1] = count, left
end
if reply[1] == 0 or amount == 0 then return reply end

for i = 1, #windows / 3 do
  local name, length = windows[3 * i - 2], windows[3 * i]
  if reply[2 * i + 1] == 0 then states[name], reply[2 * i + 1], has_opened = { 0, now + length }, length, true end
  reply[2 * i] = reply[2 * i] + amount
  states[name][1] = reply[2 * i]
end

-- The value comes into being only when a window opens, and then together with its expiry.
if has_opened then
  local last_end = now
  for name, state in pairs(states) do
    if state[2] > now then last_end = math.max(last_end, state[2]) else states[name] = nil end
  end
  redis.call('SET', key, cmsgpack.pack(states), 'PX', last_end - now)
else
  redis.call('SET', key, cmsgpack.pack(states), 'KEEPTTL')
end
return reply
