-- Checks a set of windows and, if all have room, counts in all. One hash holds an owner's windows:
-- the field <name> has the count, and <name>@ the time at which the window ends.
-- Returns admitted (1 or 0), then each window's count and milliseconds left.
local key = KEYS[1]
local amount = tonumber(ARGV[1])
local spec = ARGV[2] -- name, limit and length in milliseconds of each window, between spaces

local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

local fields, limits, lengths = {}, {}, {}
for name, limit, length in string.gmatch(spec, '(%S+) (%S+) (%S+)') do
  local i = #fields + 1
  fields[i], fields[i + 1], limits[i], lengths[i] = name, name .. '@', limit, length
end

local stored = redis.call('HMGET', key, unpack(fields))
local reply = { 1 }
for i = 1, #fields, 2 do
  local left = math.max((tonumber(stored[i + 1]) or 0) - now, 0)
  local count = left > 0 and tonumber(stored[i]) or 0
  if count + amount > tonumber(limits[i]) then reply[1] = 0 end
  reply[i + 1], reply[i + 2] = count, left
end
if reply[1] == 0 or amount == 0 then return reply end

local writes, longest = {}, 0
local function write(field, number)
  writes[#writes + 1] = field
  writes[#writes + 1] = string.format('%d', number)
end
for i = 1, #fields, 2 do
  if reply[i + 2] == 0 then
    reply[i + 2] = tonumber(lengths[i])
    longest = math.max(longest, reply[i + 2])
    write(fields[i + 1], now + reply[i + 2])
  end
  reply[i + 1] = reply[i + 1] + amount
  write(fields[i], reply[i + 1])
end
redis.call('HSET', key, unpack(writes))
-- The hash comes into being only when a window opens, so it never lacks an expiry.
if longest > 0 and longest > redis.call('PTTL', key) then redis.call('PEXPIRE', key, longest) end
return reply
