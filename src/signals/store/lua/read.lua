-- Returns the run after a position, the present sequence number, and whether there is a gap (1 or 0).
local viewer, max_bytes = ARGV[4], tonumber(ARGV[5])
local start = ARGV[6] -- 'oldest', 'now', or an epoch
local after = tonumber(ARGV[7]) -- with an epoch, the sequence number

if start == 'now' then return { pack_run(org.sequence, {}, {}), org.sequence, 0 } end

local is_known = after and after <= org.sequence
local gap = after and (not is_known or tonumber(start) ~= org.epoch or after < channel.dropped_through)

local low, high = 0, is_known and channel.count or 0
while low < high do
  local middle = math.floor((low + high) / 2)
  if parse_entry(redis.call('LINDEX', index_key, middle)) <= after then low = middle + 1 else high = middle end
end
return { take(low, viewer, 0, math.huge, max_bytes), org.sequence, gap and 1 or 0 }
