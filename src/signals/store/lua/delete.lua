-- Ends a channel, and tells its watchers the position after that. Returns 1 if there was one.
if channel.count == 0 then return 0 end
end_channels({ name })
redis.call('UNLINK', index_key, bodies_key, private_key)
redis.call(publish, topic, pack_run(org.sequence, {}, {}))
return 1
