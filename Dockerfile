FROM node:24-slim AS build
WORKDIR /source
COPY . .
RUN npm ci --ignore-scripts && npm run build && npm prune --omit=dev --ignore-scripts

FROM node:24-slim
WORKDIR /app
COPY --from=build /source/package.json ./
COPY --from=build /source/bin bin
COPY --from=build /source/proto proto
COPY --from=build /source/dist dist
COPY --from=build /source/node_modules node_modules
RUN ln -s /app/bin/mandate.js /usr/local/bin/mandate && install -d -m 700 -o node -g node /data
USER node
# Within the container. Whoever publishes the ports decides who reaches them.
ENV MANDATE_HOST=0.0.0.0 MANDATE_DATA_DIR=/data
VOLUME /data
EXPOSE 8080 50051
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:8080/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["mandate"]
CMD ["serve"]
