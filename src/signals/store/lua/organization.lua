-- Begins every script on channels: opens an organization's record, and ends what has expired.
-- Keys that a script is not given it cannot delete, so this record decides whether a channel lives,
-- and a channel's own keys expire a little later by themselves.
local state_key = KEYS[1] -- hash: the fields of `org` below
local channels_key = KEYS[2] -- hash: name -> 'count bytes broadcasts dropped_through expires_at'
local expiries_key = KEYS[3] -- sorted set: name by a time before which it does not expire
local ends_key = KEYS[4] -- sorted set: name by the sequence number at which it last ended
local is_sharded = ARGV[1] == '' -- otherwise it is the id of this Redis process
local run_id = is_sharded and string.match(redis.call('INFO', 'server'), 'run_id:(%w+)') or ARGV[1]
local publish = is_sharded and 'SPUBLISH' or 'PUBLISH'
local max_remembered_ends = tonumber(ARGV[2])

local day_ms = 86400000
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

-- Lua would write a number of 16 digits with an exponent.
local function digits(number) return string.format('%d', number) end

local stored = redis.call('HMGET', state_key, 'run_id', 'epoch', 'sequence', 'bytes', 'forgotten', 'renew_at', 'sweep_at')
local org = {
  epoch = tonumber(stored[2]),
  sequence = tonumber(stored[3]) or 0,
  bytes = tonumber(stored[4]) or 0,
  forgotten = tonumber(stored[5]) or 0, -- the newest end that is no longer remembered
  renew_at = tonumber(stored[6]) or 0, -- when the expiry of these keys is next put off
  sweep_at = tonumber(stored[7]) or 0, -- no channel expires before this
}

-- `renew` is for when one of the organization's keys may be new, and so without an expiry.
local function save_organization(renew)
  redis.call('HSET', state_key, 'sequence', digits(org.sequence), 'bytes', digits(org.bytes))
  if not renew and now < org.renew_at then return end
  org.renew_at = now + day_ms
  redis.call('HSET', state_key, 'run_id', run_id, 'epoch', digits(org.epoch), 'forgotten', digits(org.forgotten),
    'renew_at', digits(org.renew_at), 'sweep_at', digits(org.sweep_at))
  for i = 1, 4 do redis.call('PEXPIRE', KEYS[i], 30 * day_ms) end
end

local function parse_channel(record)
  local count, bytes, broadcasts, dropped_through, expires_at = string.match(record, '(%d+) (%d+) (%d+) (%d+) (%d+)')
  return {
    count = tonumber(count), bytes = tonumber(bytes), broadcasts = tonumber(broadcasts),
    dropped_through = tonumber(dropped_through), expires_at = tonumber(expires_at),
  }
end

local function end_channels(names)
  local ends = {}
  for i, record in ipairs(redis.call('HMGET', channels_key, unpack(names))) do
    if record then org.bytes = org.bytes - parse_channel(record).bytes end
    org.sequence = org.sequence + 1
    ends[2 * i - 1], ends[2 * i] = digits(org.sequence), names[i]
  end
  redis.call('HDEL', channels_key, unpack(names))
  redis.call('ZREM', expiries_key, unpack(names))
  redis.call('ZADD', ends_key, unpack(ends))
  local excess = redis.call('ZCARD', ends_key) - max_remembered_ends
  if excess > 0 then
    local forgotten = redis.call('ZPOPMIN', ends_key, excess)
    org.forgotten = tonumber(forgotten[#forgotten])
  end
  save_organization(true)
end

-- After a restart or a failover, Redis may lack its last writes. After a wipe or an eviction, the
-- record is not whole, and starts afresh.
local is_whole = org.epoch and (org.bytes == 0 or redis.call('EXISTS', channels_key, expiries_key) == 2)
if stored[1] ~= run_id or not is_whole then
  if not is_whole then
    redis.call('DEL', channels_key, expiries_key, ends_key)
    org.bytes = 0
  end
  org.epoch = math.max(time[1] * 1000000 + time[2], org.sequence + 1)
  org.sequence = org.epoch
  save_organization(true)
end

if now >= org.sweep_at then
  repeat
    local due, expired = redis.call('ZRANGEBYSCORE', expiries_key, 0, now, 'LIMIT', 0, 1000), {}
    for i, record in ipairs(#due > 0 and redis.call('HMGET', channels_key, unpack(due)) or {}) do
      local expires_at = record and parse_channel(record).expires_at or 0
      if expires_at > now then redis.call('ZADD', expiries_key, digits(expires_at), due[i]) else expired[#expired + 1] = due[i] end
    end
    if #expired > 0 then end_channels(expired) end
  until #due == 0
  org.sweep_at = tonumber(redis.call('ZRANGE', expiries_key, 0, 0, 'WITHSCORES')[2]) or now + day_ms
  save_organization(true)
end
