-- Records how many streams a node has open for an organization, and returns the other nodes' sum.
local key = KEYS[1] -- hash: node -> 'count valid_until'
local node, count, lease_ms = ARGV[1], tonumber(ARGV[2]), tonumber(ARGV[3])

local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

local fields, others = redis.call('HGETALL', key), 0
for i = 1, #fields, 2 do
  local reported, valid_until = string.match(fields[i + 1], '(%d+) (%d+)')
  if fields[i] == node or tonumber(valid_until) <= now then
    redis.call('HDEL', key, fields[i])
  else
    others = others + reported
  end
end
if count > 0 then
  redis.call('HSET', key, node, string.format('%d %d', count, now + lease_ms))
  redis.call('PEXPIRE', key, lease_ms)
end
return others
