-- Takes an amount off each of an owner's open windows, as count.lua stores them.
local key = KEYS[1]
local amount = tonumber(ARGV[1])

local stored = redis.call('GET', key)
if not stored then return 0 end
local states = cmsgpack.unpack(stored)
for _, state in pairs(states) do state[1] = math.max(state[1] - amount, 0) end
redis.call('SET', key, cmsgpack.pack(states), 'KEEPTTL')
return 1
