FROM python:3.12-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/backstop && /opt/backstop/bin/pip install --no-cache-dir -c constraints.txt .

FROM python:3.12-slim
COPY --from=build /opt/backstop /opt/backstop
RUN useradd --uid 10001 --create-home backstop
USER 10001
WORKDIR /home/backstop
ENV PATH=/opt/backstop/bin:$PATH
ENTRYPOINT ["backstop"]
