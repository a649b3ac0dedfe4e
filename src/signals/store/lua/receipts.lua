-- Comes before append.lua: remembers an organization's publishes that had an idempotency key.
local receipts_key = KEYS[8] -- hash: id -> 'expires_at message_count note'
local receipt_order_key = KEYS[9] -- list: 'expires_at id', oldest first
local receipt_id, receipt_note = ARGV[4], ARGV[5] -- empty without a key
local keep_ms, max_receipts = tonumber(ARGV[6]), tonumber(ARGV[7])

local function read_receipt(id)
  local expires_at, count, note = string.match(redis.call('HGET', receipts_key, id) or '', '(%d+) (%d+) (.*)')
  return tonumber(expires_at), tonumber(count), note
end

-- Gives the script's reply, if the publish was made before or there is no room to remember it.
local function recall()
  if receipt_id == '' then return nil end
  local expires_at, count, note = read_receipt(receipt_id)
  if expires_at and expires_at > now then return { 'again', count, count, note } end
  -- A few for each publish, which outruns their coming.
  for _ = 1, 10 do
    local due, id = string.match(redis.call('LINDEX', receipt_order_key, 0) or '', '(%d+) (.*)')
    if not due or tonumber(due) > now then break end
    redis.call('LPOP', receipt_order_key)
    if read_receipt(id) == tonumber(due) then redis.call('HDEL', receipts_key, id) end
  end
  if redis.call('LLEN', receipt_order_key) >= max_receipts then return { 'receipts' } end
end

local function remember(count)
  if receipt_id == '' then return end
  local expires_at = digits(now + keep_ms)
  redis.call('HSET', receipts_key, receipt_id, expires_at .. ' ' .. digits(count) .. ' ' .. receipt_note)
  redis.call('RPUSH', receipt_order_key, expires_at .. ' ' .. receipt_id)
  redis.call('PEXPIRE', receipts_key, keep_ms)
  redis.call('PEXPIRE', receipt_order_key, keep_ms)
end
